package groundwalk.app.cli;

import groundwalk.job.Progress;
import java.io.PrintStream;

/** Redraws one line on a terminal. In a log it prints lines instead, ever more rarely. */
final class ProgressBar implements Progress, AutoCloseable {
  private static final int WIDTH = 20;

  private final PrintStream out;
  private final boolean terminal;
  private String stage = "";
  private String estimates = "";
  private long stageBegan;
  private double firstFraction;
  private double highest;
  private long nextLine;
  private boolean closed;

  /** A hidden one still passes on warnings. */
  ProgressBar(PrintStream out, boolean terminal, boolean hidden) {
    closed = hidden;
    this.out = out;
    this.terminal = terminal;
  }

  @Override
  public void update(String name, double fraction) {
    draw(name, fraction, "...");
  }

  @Override
  public void show(String name, String finding) {
    draw(name, Double.NaN, ": " + finding);
  }

  @Override
  public synchronized boolean isShown() {
    return !closed;
  }

  @Override
  public synchronized void soFar(String found) {
    estimates = found.isEmpty() ? "" : "  " + found.replaceAll("\\p{Cc}", "?");
  }

  private synchronized void draw(String name, double fraction, String finding) {
    long now = System.nanoTime();
    if (!name.equals(stage)) {
      stage = name;
      stageBegan = now;
      nextLine = now;
      firstFraction = fraction;
      highest = fraction;
    }
    highest = Math.min(1, Math.max(highest, fraction));
    if (closed || now < nextLine) {
      return;
    }
    nextLine =
        now
            + (terminal
                ? 100_000_000
                : Math.min(300_000_000_000L, Math.max(1_000_000_000, now - stageBegan)));
    String line =
        Double.isNaN(highest)
            ? stage + finding
            : stage + " " + bar((now - stageBegan) / 1e9) + estimates;
    // Without wrapping, since a second line would not be drawn over.
    out.print(terminal ? "\r\033[K\033[?7l" + line + "\033[?7h" : line + "\n");
    out.flush();
  }

  @Override
  public synchronized void warn(String warning) {
    out.println((terminal ? "\r\033[K" : "") + "warning: " + warning);
  }

  private String bar(double elapsed) {
    int filled = (int) (WIDTH * highest);
    String bar =
        "[%s%s] %3d%%"
            .formatted("#".repeat(filled), ".".repeat(WIDTH - filled), (int) (100 * highest));
    // The first moments go to starting tasks, and would promise hours.
    if (highest <= firstFraction || (elapsed < 5 && highest < firstFraction + 0.01)) {
      return bar;
    }
    long left = (long) Math.ceil(elapsed * (1 - highest) / (highest - firstFraction));
    return bar + "  %d:%02d:%02d left".formatted(left / 3600, left / 60 % 60, left % 60);
  }

  @Override
  public synchronized void close() {
    if (terminal && !closed) {
      out.print("\r\033[K");
      out.flush();
    }
    closed = true;
  }
}
