package groundwalk.spark.cluster;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.io.ObjectInput;
import java.io.ObjectOutput;
import java.util.List;
import java.util.Objects;
import org.apache.hadoop.io.Writable;
import org.apache.spark.SerializableWritable;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;
import scala.reflect.ClassTag$;

/**
 * Carries a value in Java's serialisation, whatever spark.serializer is: Spark's Kryo cannot copy a
 * record. Spark registers SerializableWritable with Kryo, and hands it an object stream.
 */
public final class Parcel implements Writable {
  private @Nullable Object value;

  public static SerializableWritable<Parcel> of(Object value) {
    Parcel parcel = new Parcel();
    parcel.value = value;
    return new SerializableWritable<>(parcel);
  }

  @SuppressWarnings({"unchecked", "TypeParameterUnusedInFormals"})
  public static <T> T open(SerializableWritable<Parcel> parcel) {
    return (T) Objects.requireNonNull(parcel.value().value);
  }

  @Override
  public void write(DataOutput out) throws IOException {
    ((ObjectOutput) out).writeObject(value);
  }

  @Override
  public void readFields(DataInput in) throws IOException {
    try {
      value = ((ObjectInput) in).readObject();
    } catch (ClassNotFoundException e) {
      throw new IOException(e);
    }
  }

  /** Sends all that it broadcasts or parallelises in parcels. */
  static final class Context extends JavaSparkContext {
    Context(SparkSession spark) {
      super(spark.sparkContext());
    }

    @Override
    public <T> Broadcast<T> broadcast(T value) {
      return new Shared<>(super.broadcast(of(value)));
    }

    @Override
    public <T> JavaRDD<T> parallelize(List<T> items, int tasks) {
      return super.parallelize(items.stream().map(Parcel::of).toList(), tasks).map(Parcel::open);
    }
  }

  private static final class Shared<T> extends Broadcast<T> {
    private final Broadcast<SerializableWritable<Parcel>> parcel;

    Shared(Broadcast<SerializableWritable<Parcel>> parcel) {
      super(parcel.id(), ClassTag$.MODULE$.apply(Object.class));
      this.parcel = parcel;
    }

    @Override
    public T getValue() {
      return open(parcel.value());
    }

    @Override
    public void doUnpersist(boolean blocking) {
      parcel.unpersist(blocking);
    }

    @Override
    public void doDestroy(boolean blocking) {
      parcel.destroy(blocking);
    }
  }
}
