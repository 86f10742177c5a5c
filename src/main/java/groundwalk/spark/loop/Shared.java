package groundwalk.spark.loop;

import java.io.Serializable;

/** A large value that tasks need, such as a job. On Spark it stands for a broadcast. */
@FunctionalInterface
public interface Shared<T> extends Serializable {
  T get();
}
