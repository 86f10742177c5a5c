package groundwalk.spark.store;

import com.fasterxml.jackson.databind.JsonNode;
import groundwalk.core.BadInputException;
import groundwalk.core.Json;
import groundwalk.job.Progress;
import groundwalk.spark.cluster.Yarn;
import java.io.UncheckedIOException;
import java.lang.management.ManagementFactory;
import java.time.Instant;
import java.util.List;
import java.util.Timer;
import java.util.TimerTask;
import java.util.concurrent.locks.LockSupport;
import java.util.regex.Pattern;

/**
 * Keeps a second driver out of a folder. A lock is a numbered file, so two drivers cannot both take
 * over from a dead one. On this host its process is checked; from another, its heartbeat.
 */
public final class RunLock implements AutoCloseable {
  private static final Pattern NAME = Pattern.compile("lock-(\\d{1,9})");
  private static final long HEARTBEAT_MILLIS = 10_000;
  private static final long STALE_MILLIS = 60_000;

  private final Location folder;
  private final String name;
  private final Timer heartbeat = new Timer("groundwalk-lock", true);
  private boolean closed;

  private RunLock(Location folder, String name) {
    this.folder = folder;
    this.name = name;
  }

  public static RunLock acquire(Location folder) {
    List<String> earlier = locks(folder);
    requireFree(folder, earlier);
    int number =
        earlier.isEmpty() ? 1 : Integer.parseInt(earlier.get(earlier.size() - 1).substring(5)) + 1;
    String name = "lock-%06d".formatted(number);
    if (!folder.createNew(name)) {
      throw inUse(folder);
    }
    RunLock lock = new RunLock(folder, name);
    lock.beat();
    earlier.forEach(folder::delete);
    lock.heartbeat.schedule(
        new TimerTask() {
          @Override
          public void run() {
            try {
              lock.beat();
            } catch (UncheckedIOException e) {
              // The next beat tries again, and a commit checks that the lock is still ours.
            }
          }
        },
        HEARTBEAT_MILLIS,
        HEARTBEAT_MILLIS);
    return lock;
  }

  /**
   * Waits while a lock may be a dead driver's, as when a job is requeued on another host. A
   * heartbeat ends the wait, except in YARN, which may still be killing the last attempt.
   */
  public static void awaitLapse(Location folder, Progress progress) {
    if (folder.isFile() || !isHeld(folder)) {
      return;
    }
    if (!Yarn.isInside()
        && locks(folder).stream().anyMatch(name -> isOnThisHost(owner(folder, name)))) {
      return;
    }
    progress.warn(
        "another driver has locked " + folder + "; waiting up to a minute for its lock to lapse");
    long seen = lastBeat(folder);
    long deadline = System.currentTimeMillis() + STALE_MILLIS + HEARTBEAT_MILLIS;
    while (isHeld(folder)
        && (Yarn.isInside() || lastBeat(folder) <= seen)
        && System.currentTimeMillis() < deadline) {
      LockSupport.parkNanos(500_000_000);
    }
  }

  public static void requireFree(Location folder) {
    requireFree(folder, locks(folder));
  }

  private static void requireFree(Location folder, List<String> locks) {
    if (locks.stream().anyMatch(name -> isLive(folder, name))) {
      throw inUse(folder);
    }
  }

  public static boolean isHeld(Location folder) {
    return locks(folder).stream().anyMatch(name -> isLive(folder, name));
  }

  static boolean isLock(String name) {
    return NAME.matcher(name).lookingAt();
  }

  private static BadInputException inUse(Location folder) {
    return new BadInputException(
        "another run is using "
            + folder
            + "; let it end or stop it. The lock of a run that died on another host lapses after a minute");
  }

  private static List<String> locks(Location folder) {
    // While a heartbeat replaces a lock, there may be only its draft.
    return folder.names().stream()
        .map(name -> name.replace(Location.UNFINISHED, ""))
        .filter(NAME.asMatchPredicate())
        .distinct()
        .toList();
  }

  private static long lastBeat(Location folder) {
    return folder.modified(RunLock::isLock);
  }

  private static JsonNode owner(Location folder, String name) {
    return folder.read(name).flatMap(Json::parse).orElseGet(Json::object);
  }

  private static boolean isOnThisHost(JsonNode owner) {
    return owner.path("host").asText().equals(host());
  }

  private static boolean isLive(Location folder, String name) {
    JsonNode owner = owner(folder, name);
    if (!isOnThisHost(owner)) {
      return System.currentTimeMillis() - lastBeat(folder) < STALE_MILLIS;
    }
    return ProcessHandle.of(owner.path("pid").asLong())
        .filter(
            process ->
                Math.abs(started(process) - owner.path("started").asLong()) < STALE_MILLIS / 10)
        // A killed process stays listed until its parent asks after it, but without a command.
        .filter(
            process ->
                process.info().command().isPresent()
                    || !process.info().user().equals(ProcessHandle.current().info().user()))
        .isPresent();
  }

  private static String host() {
    return ManagementFactory.getRuntimeMXBean().getName().replaceFirst("\\d+@", "");
  }

  private static long started(ProcessHandle process) {
    return process.info().startInstant().map(Instant::toEpochMilli).orElse(0L);
  }

  private synchronized void beat() {
    if (!closed && locks(folder).contains(name)) {
      ProcessHandle self = ProcessHandle.current();
      folder.write(
          name,
          Json.object()
              .put("host", host())
              .put("pid", self.pid())
              .put("started", started(self))
              .toString());
    }
  }

  /** Fails if another driver has taken this one for dead. */
  synchronized void verify() {
    if (!locks(folder).equals(List.of(name))) {
      throw inUse(folder);
    }
  }

  @Override
  public synchronized void close() {
    closed = true;
    heartbeat.cancel();
    folder.delete(name);
  }
}
