package groundwalk.cli;

import groundwalk.app.cli.Application;

/** The class that spark-submit starts. Its name is public; the commands are in {@code app.cli}. */
public final class Main {
  private Main() {}

  public static void main(String[] arguments) {
    Application.main(arguments);
  }
}
