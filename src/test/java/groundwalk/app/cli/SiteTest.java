package groundwalk.app.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import groundwalk.Groundwalk;
import groundwalk.support.Await;
import java.io.File;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Spark as sites configure it. .ci/run fetches the other Sparks and the S3 server. */
@Tag("system")
class SiteTest {
  private static final String JOB = "run --sites 12 --chains 3 --samples 10 --seed 5 --json";
  private static final String KRYO = "org.apache.spark.serializer.KryoSerializer";
  private static final Path SUBMIT = Path.of("submit").toAbsolutePath();
  private static final Path TARGET = Path.of("target").toAbsolutePath();
  private static final List<String> JAVA =
      List.of("java", "@" + Path.of("conf/jvm.options").toAbsolutePath());

  @TempDir Path scratch;

  @AfterEach
  void endProcesses() {
    Launch.killAll();
  }

  private Cli launch(Map<String, String> environment, Object... parts) throws Exception {
    return new Launch(scratch, environment, parts).finish();
  }

  /** Returns its address. It has one bucket, named runs. */
  private String startS3() throws Exception {
    String address;
    try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      address = "http://127.0.0.1:" + free.getLocalPort();
    }
    Files.write(
        scratch.resolve("s3.conf"),
        List.of(
            "s3proxy.endpoint=" + address,
            "s3proxy.authorization=none",
            "s3proxy.ignore-unknown-headers=true",
            "jclouds.provider=transient"));
    new Launch(
        scratch, Map.of(), "java -jar", TARGET.resolve("s3proxy.jar"), "--properties s3.conf");
    HttpRequest create =
        HttpRequest.newBuilder(URI.create(address + "/runs"))
            .PUT(HttpRequest.BodyPublishers.noBody())
            .build();
    HttpClient client = HttpClient.newHttpClient();
    Await.until(
        "the S3 server has a bucket",
        () -> {
          try {
            return client.send(create, HttpResponse.BodyHandlers.discarding()).statusCode() == 200;
          } catch (IOException e) {
            return false;
          }
        });
    return address;
  }

  @Test
  void s3WithKryoNoSuccessMarkersAnotherCollectorAndLittleMemory() throws Exception {
    Files.write(
        scratch.resolve("site.conf"),
        List.of(
            "spark.serializer " + KRYO,
            "spark.kryo.registrationRequired true",
            "spark.driver.extraJavaOptions -XX:+UseG1GC -verbose:gc",
            "spark.hadoop.mapreduce.fileoutputcommitter.marksuccessfuljobs false",
            // Without all of these, S3A would look for credentials and a region on the network.
            "spark.hadoop.fs.s3a.endpoint " + startS3(),
            "spark.hadoop.fs.s3a.endpoint.region us-east-1",
            "spark.hadoop.fs.s3a.path.style.access true",
            "spark.hadoop.fs.s3a.aws.credentials.provider org.apache.hadoop.fs.s3a.SimpleAWSCredentialsProvider",
            "spark.hadoop.fs.s3a.access.key dummy",
            "spark.hadoop.fs.s3a.secret.key dummy",
            "spark.hadoop.fs.s3a.connection.ssl.enabled false",
            "spark.hadoop.fs.s3a.input.stream.type classic"));
    Map<String, String> site =
        Map.of(
            "SPARK_HOME",
            TARGET.resolve("spark-site").toString(),
            "AWS_EC2_METADATA_DISABLED",
            "true");
    String options = "--properties-file site.conf --driver-memory 512m --";
    String out = "s3a://runs/one";
    launch(site, SUBMIT, options, JOB, "--time 100 --out", out).rows();
    List<JsonNode> extended =
        launch(site, SUBMIT, options, "resume --time 300 --json", out).numbers();
    assertEquals(Cli.run(JOB, "--time 300 --out", scratch.resolve("plain")).numbers(), extended);
    JsonNode status = launch(site, SUBMIT, options, "status --json", out).rows().get(0);
    assertEquals("finished", status.get("status").asText());
    assertEquals(extended.get(0).get("mean"), status.get("mean"));

    String project = "project --walkers 32 --population-tasks 2 --burn-in 8";
    for (String command :
        Launch.EVERY_COMMAND ? List.of("optimise", project, "lanczos") : List.of(project)) {
      String job =
          command
              + " --model heisenberg --lattice chain --cells 8 --j2 0.4 --iterations 2 --batch 100 --chains 2 --time 20 --seed 1 --json --out";
      String name = command.split(" ", -1)[0];
      assertEquals(
          Cli.run(job, scratch.resolve(name)).numbers(),
          launch(site, SUBMIT, options, job, "s3a://runs/" + name).numbers());
    }
  }

  /** A user's Spark program. */
  public static final class Caller {
    public static void main(String[] arguments) {
      SparkSession spark =
          SparkSession.builder()
              .master("local[2]")
              .config("spark.ui.enabled", false)
              .config("spark.serializer", KRYO)
              .config("spark.kryo.registrationRequired", true)
              .getOrCreate();
      Object before =
          List.of(spark.conf().getAll(), spark.sparkContext().getConf().toDebugString());
      Map<String, String> job =
          Map.of("sites", "12", "chains", "3", "target-error", "2e-3", "seed", "5", "out", "run");
      System.out.println(Groundwalk.run(spark, job).estimates().first().<Double>getAs("mean"));
      System.out.println(
          before.equals(
              List.of(spark.conf().getAll(), spark.sparkContext().getConf().toDebugString())));
      spark.stop();
    }
  }

  @Test
  void aCallersSessionMayUseKryo() throws Exception {
    String classes =
        String.join(
            File.pathSeparator,
            TARGET + "/spark/jars/*",
            TARGET + "/groundwalk.jar",
            TARGET + "/test-classes");
    Cli caller =
        launch(
            Map.of("SPARK_LOCAL_IP", "127.0.0.1"),
            JAVA,
            List.of("-cp", classes, Caller.class.getName()));
    JsonNode plain =
        Cli.run(
                "run --sites 12 --chains 3 --target-error 2e-3 --seed 5 --json --out",
                scratch.resolve("plain"))
            .rows()
            .get(0);
    assertEquals(
        List.of(plain.get("mean").asText(), "true"), caller.out().lines().toList(), caller.err());
  }

  private void assertCollector(String name, Map<String, String> environment, Object options)
      throws Exception {
    Cli cli =
        launch(
            environment,
            SUBMIT,
            "--conf spark.driver.defaultJavaOptions=-Xlog:gc:stderr",
            options,
            "-- --version");
    assertTrue(cli.out().matches("groundwalk \\S+\n"), cli.out());
    assertTrue(cli.err().contains("Using " + name) && !cli.err().contains("warning"), cli.err());
  }

  @Test
  void aSitesCollectorWinsWhereverItIsNamed() throws Exception {
    String serial = "-XX:+UseSerialGC";
    Files.writeString(
        scratch.resolve("spark-defaults.conf"), "spark.driver.extraJavaOptions " + serial);
    Files.writeString(scratch.resolve("options"), serial);
    assertCollector("Serial", Map.of(), "--properties-file spark-defaults.conf");
    assertCollector("Serial", Map.of("SPARK_CONF_DIR", scratch.toString()), List.of());
    assertCollector("Serial", Map.of(), "--conf spark.driver.extraJavaOptions=" + serial);
    assertCollector("Serial", Map.of(), "--driver-java-options @options");
    for (String variable :
        List.of("SPARK_SUBMIT_OPTS", "JAVA_TOOL_OPTIONS", "JDK_JAVA_OPTIONS", "_JAVA_OPTIONS")) {
      assertCollector("Serial", Map.of(variable, serial), List.of());
    }
    assertCollector("Parallel", Map.of(), "--driver-memory 512m");
    assertCollector("Parallel", Map.of(), "--driver-memory 4g");
  }

  @Test
  void theJvmsWarningsStayOffStandardOutput() throws Exception {
    Cli cli =
        launch(
            Map.of(),
            SUBMIT,
            "--driver-memory 512m --driver-java-options -XX:MaxNewSize=1g -- --version");
    assertTrue(cli.out().matches("groundwalk \\S+\n"), cli.out());
    assertTrue(cli.err().contains("MaxNewSize"), cli.err());
  }

  @Test
  void anOldSparkIsPassedOverOnThePathAndRefusedIfChosen() throws Exception {
    Path home = Files.createDirectory(scratch.resolve("spark"));
    Files.createSymbolicLink(home.resolve("jars"), TARGET.resolve("spark-3.4/jars"));
    String script =
        "#!/bin/sh\nexec java '%s' -cp '%s/jars/*' org.apache.spark.deploy.SparkSubmit \"$@\"\n"
            .formatted(JAVA.get(1), home);
    for (Path folder : List.of(home.resolve("bin"), scratch.resolve("wrappers"))) {
      Path own = Files.writeString(Files.createDirectory(folder).resolve("spark-submit"), script);
      assertTrue(own.toFile().setExecutable(true));
      Cli cli = launch(Map.of("PATH", folder + ":" + System.getenv("PATH")), SUBMIT, "--version");
      assertEquals(0, cli.status(), cli.err());
      assertTrue(
          cli.err().matches("warning: .* is Spark 3.4.4, .*using the bundled Spark\n"), cli.err());
    }
    launch(Map.of("SPARK_HOME", home.toString()), SUBMIT, JOB, "--out run")
        .assertRefused("3.4.4, which is too old");
    Cli direct =
        launch(
            Map.of(),
            home.resolve("bin/spark-submit"),
            TARGET.resolve("groundwalk.jar"),
            JOB,
            "--out run");
    assertEquals(2, direct.status());
    assertTrue(direct.err().contains("error: Spark 3.4.4 is too old"), direct.err());
    assertFalse(Files.exists(scratch.resolve("run")));
  }
}
