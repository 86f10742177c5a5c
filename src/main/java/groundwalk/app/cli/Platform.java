package groundwalk.app.cli;

import groundwalk.core.Inputs;
import groundwalk.spark.cluster.Executors;
import groundwalk.spark.cluster.Tasks;
import groundwalk.spark.store.InputFiles;
import groundwalk.spark.store.Location;
import groundwalk.spark.store.QuickLocalFileSystem;
import org.apache.hadoop.conf.Configuration;
import org.apache.logging.log4j.Level;
import org.apache.logging.log4j.core.config.Configurator;
import org.apache.logging.log4j.core.config.builder.api.ConfigurationBuilderFactory;
import org.apache.spark.SparkConf;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;

/** Spark and Hadoop, started when first needed, so that bad input is refused at once. */
final class Platform implements AutoCloseable {
  private static final String VECTOR_MODULE = "--add-modules=jdk.incubator.vector";

  private final long began;
  private @Nullable Configuration hadoop;
  private @Nullable SparkSession started;
  private @Nullable SparkSession session;

  /** Takes the time at which the command began, in milliseconds since the epoch. */
  Platform(long began) {
    this.began = began;
  }

  long began() {
    return began;
  }

  /** Spark installs its own noisy settings unless it finds an appender. */
  static void setLogging(boolean verbose) {
    var log = ConfigurationBuilderFactory.newConfigurationBuilder();
    log.add(
        log.newAppender("console", "Console")
            .addAttribute("target", "SYSTEM_ERR")
            .add(
                log.newLayout("PatternLayout")
                    .addAttribute("pattern", "%d{HH:mm:ss} %p %c{1}: %m%n")));
    log.add(log.newRootLogger(verbose ? Level.INFO : Level.OFF).add(log.newAppenderRef("console")));
    Configurator.reconfigure(log.build());
  }

  Location folder(String location) {
    return Location.at(location, hadoop());
  }

  Inputs inputs() {
    return new InputFiles(hadoop());
  }

  Executors executors() {
    return Executors.of(new SparkConf(), () -> spark().sparkContext());
  }

  private Configuration hadoop() {
    if (hadoop == null) {
      hadoop = new Configuration();
      for (Tuple2<String, String> setting : new SparkConf().getAllWithPrefix("spark.hadoop.")) {
        hadoop.set(setting._1(), setting._2());
      }
    }
    return hadoop;
  }

  /** A session that was there before, as in tests, is used and left running. */
  SparkSession spark() {
    if (session == null) {
      session =
          Tasks.tuned(
              SparkSession.getDefaultSession().isDefined()
                  ? SparkSession.getDefaultSession().get()
                  : start());
    }
    return session;
  }

  private SparkSession start() {
    SparkConf conf = new SparkConf().setIfMissing("spark.master", "local[*]");
    conf.setIfMissing("spark.app.name", "groundwalk");
    conf.setIfMissing("spark.ui.showConsoleProgress", "false");
    // Spark has not registered all of its own classes.
    conf.set("spark.kryo.registrationRequired", "false");
    // Spark 3.5 does not add it by itself.
    conf.set(
        "spark.executor.extraJavaOptions",
        VECTOR_MODULE + " " + conf.get("spark.executor.extraJavaOptions", ""));
    if (conf.get("spark.master").matches("local(\\[.*)?")) {
      conf.setIfMissing("spark.ui.enabled", "false");
      conf.setIfMissing("spark.hadoop.fs.file.impl", QuickLocalFileSystem.class.getName());
      conf.setIfMissing("spark.hadoop.fs.file.impl.disable.cache", "true");
      conf.setIfMissing("spark.driver.host", "127.0.0.1");
      conf.setIfMissing("spark.driver.bindAddress", "127.0.0.1");
      // Heartbeats carry the progress.
      conf.setIfMissing("spark.executor.heartbeatInterval", "1s");
      // After a laptop's sleep Spark would give its one executor up for lost, and exit in silence.
      conf.setIfMissing("spark.network.timeout", "20d");
    }
    started = SparkSession.builder().config(conf).getOrCreate();
    return started;
  }

  @Override
  public void close() {
    if (started != null) {
      started.stop();
    }
  }
}
