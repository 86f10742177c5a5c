package groundwalk.app.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import groundwalk.core.Json;
import groundwalk.support.Await;
import groundwalk.support.FaultyFileSystem;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.hadoop.yarn.conf.YarnConfiguration;
import org.apache.hadoop.yarn.server.MiniYARNCluster;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A driver inside a YARN cluster of one node, on loopback. */
@Tag("system")
class YarnTest {
  private static final String JOB = "run --sites 12 --chains 3 --time 300 --json";
  private static final String SPARK = Path.of("target/spark-site").toAbsolutePath().toString();

  @TempDir Path scratch;

  private static void start(MiniYARNCluster yarn) throws Exception {
    YarnConfiguration conf = new YarnConfiguration();
    for (String service : List.of("resourcemanager", "nodemanager")) {
      conf.set("yarn." + service + ".hostname", "127.0.0.1");
      conf.set("yarn." + service + ".bind-host", "127.0.0.1");
    }
    conf.set("yarn.scheduler.capacity.root.queues", "default");
    conf.set("yarn.scheduler.capacity.root.default.capacity", "100");
    conf.set("yarn.nodemanager.disk-health-checker.enable", "false");
    yarn.init(conf);
    yarn.start();
    assertTrue(yarn.waitForNodeManagersToConnect(60_000));
  }

  private JsonNode read(String file) throws IOException {
    return Json.parse(Files.readString(scratch.resolve(file))).orElseThrow();
  }

  @Test
  void sparkStartsFirstAndASecondAttemptAwaitsTheLockAndResumes() throws Exception {
    try (MiniYARNCluster yarn = new MiniYARNCluster("yarn", 1, 1, 1)) {
      start(yarn);
      try (OutputStream site = Files.newOutputStream(scratch.resolve("yarn-site.xml"))) {
        yarn.getConfig().writeXml(site);
      }
      Path signal = scratch.resolve("signal");
      Launch client =
          new Launch(
              scratch,
              Map.of(
                  "SPARK_HOME",
                  SPARK,
                  "HADOOP_CONF_DIR",
                  scratch.toString(),
                  "SPARK_LOCAL_IP",
                  "127.0.0.1"),
              Path.of("submit").toAbsolutePath(),
              "--master yarn --deploy-mode cluster --num-executors 1 --driver-memory 512m --executor-memory 512m",
              Stream.of(
                      "spark.yarn.jars=local:" + SPARK + "/jars/*",
                      "spark.yarn.stagingDir=" + scratch.toUri(),
                      "spark.yarn.appMasterEnv.SPARK_LOCAL_IP=127.0.0.1",
                      "spark.executorEnv.SPARK_LOCAL_IP=127.0.0.1",
                      "spark.ui.enabled=false")
                  .flatMap(setting -> Stream.of("--conf", setting))
                  .toList(),
              FaultyFileSystem.hangAt("renamed.*/run.json", signal),
              "--",
              JOB,
              "--out",
              List.of("faulty://" + scratch.resolve("run")));
      Await.until("the job is stored", () -> Files.exists(signal) || !client.process.isAlive());
      assertTrue(client.process.isAlive(), () -> "the submission ended early");
      // The application runs only once Spark has started, which a run needs no sooner than this.
      assertEquals(
          "RUNNING",
          yarn.getResourceManager()
              .getRMContext()
              .getRMApps()
              .values()
              .iterator()
              .next()
              .getState()
              .name());
      String seed = read("run/run.json").get("seed").asText();

      long pid = read("run/lock-000001").get("pid").asLong();
      assertTrue(
          ProcessHandle.current()
              .descendants()
              .filter(process -> process.pid() == pid)
              .findFirst()
              .orElseThrow()
              .destroyForcibly());
      Path lock = Files.writeString(scratch.resolve("run/lock-000001"), "{\"host\": \"other\"}");
      Await.until("the second attempt waits", () -> logged(yarn, "waiting up to a minute"));
      assertTrue(lock.toFile().setLastModified(1000));

      assertEquals(0, client.finish().status(), client.finish().err());
      assertEquals("finished", read("run/run.json").get("status").asText());
      assertEquals(
          Cli.run(JOB, "--seed", seed, "--out", scratch.resolve("plain")).numbers(),
          Cli.run("resume --json", scratch.resolve("run")).numbers());
    } finally {
      Launch.killAll();
    }
  }

  private static boolean logged(MiniYARNCluster yarn, String text) throws IOException {
    Path logs = Path.of(yarn.getNodeManager(0).getConfig().get(YarnConfiguration.NM_LOG_DIRS));
    try (Stream<Path> files = Files.walk(logs)) {
      for (Path file : files.filter(path -> path.endsWith("stderr")).toList()) {
        if (Files.readString(file).contains(text)) {
          return true;
        }
      }
    }
    return false;
  }
}
