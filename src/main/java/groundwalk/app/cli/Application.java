package groundwalk.app.cli;

import groundwalk.app.command.Calculations;
import groundwalk.core.BadInputException;
import groundwalk.core.Names;
import groundwalk.spark.cluster.SparkVersion;
import groundwalk.spark.cluster.Yarn;
import groundwalk.spark.store.Manifest;
import java.io.IOException;
import java.io.PrintStream;
import java.lang.management.ManagementFactory;
import java.util.List;
import java.util.Locale;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ParseResult;
import picocli.CommandLine.UnmatchedArgumentException;

/** Picks the command, and turns failures into one line and an exit status. */
public final class Application {
  static final int OK = 0;
  static final int FAILED = 1;
  static final int BAD_INPUT = 2;
  static final int INTERRUPTED = 130;

  private Application() {}

  public static void main(String[] arguments) {
    Locale.setDefault(Locale.Category.FORMAT, Locale.ROOT);
    try {
      // First, since the oldest lack even the logging library.
      SparkVersion.require();
    } catch (BadInputException e) {
      System.exit(explain(e, false, System.err));
    }
    Platform.setLogging(List.of(arguments).contains("--verbose"));
    int status =
        run(arguments, System.out, System.err, ManagementFactory.getRuntimeMXBean().getStartTime());
    // YARN takes any call of exit for a failure.
    if (status != OK) {
      System.exit(status);
    }
  }

  static int run(String[] arguments, PrintStream out, PrintStream err, long began) {
    try (Platform platform = new Platform(began)) {
      ParseResult parsed = parse(arguments);
      ParseResult last = parsed.hasSubcommand() ? parsed.subcommand() : parsed;
      if (parsed.isVersionHelpRequested()) {
        out.println("groundwalk " + Manifest.VERSION);
        return OK;
      }
      if (parsed.isUsageHelpRequested() || last.isUsageHelpRequested()) {
        last.commandSpec().commandLine().usage(out, CommandLine.Help.Ansi.OFF);
        return OK;
      }
      if (!(last.commandSpec().userObject() instanceof Command command)) {
        throw new BadInputException(
            "no command given; try 'run conf/haldane-shastry.toml' or --help");
      }
      if (Yarn.isInside()) {
        // YARN waits only 100 seconds for Spark, and building a job can take longer.
        platform.spark();
      }
      boolean terminal = System.getenv("GROUNDWALK_TERMINAL") != null;
      return command.run(platform, new Console(out, err, command.isOn("--json"), terminal));
    } catch (Exception | OutOfMemoryError | LinkageError e) {
      // Scala throws checked exceptions that no signature declares.
      return Interrupts.isQuitting()
          ? INTERRUPTED
          : explain(e, List.of(arguments).contains("--verbose"), err);
    }
  }

  private static ParseResult parse(String[] arguments) {
    CommandSpec root = CommandSpec.create().name("submit").mixinStandardHelpOptions(true);
    root.usageMessage()
        .width(100)
        .customSynopsis("submit [SPARK-SUBMIT OPTIONS --] COMMAND [OPTIONS]")
        .description("Groundwalk samples quantum ground states.");
    Calculations.ALL
        .calculations()
        .forEach(
            calculation ->
                root.addSubcommand(calculation.command(), new RunCommand(calculation).spec));
    for (Command command :
        List.of(
            new RunCommand(null),
            new StatusCommand(),
            new TheoremCommand(true),
            new TheoremCommand(false),
            new GapsCommand(),
            new ReproduceCommand(),
            new ReportCommand())) {
      root.addSubcommand(command.spec.name(), command.spec);
    }
    try {
      return new CommandLine(root)
          .setExpandAtFiles(false)
          .setOverwrittenOptionsAllowed(true)
          .parseArgs(arguments);
    } catch (UnmatchedArgumentException e) {
      CommandSpec spec = e.getCommandLine().getCommandSpec();
      String word = e.getUnmatched().isEmpty() ? "" : e.getUnmatched().get(0);
      if (word.startsWith("-")) {
        throw Names.unknown("flag", word.replaceAll("=.*", ""), spec.optionsMap().keySet());
      }
      throw spec.parent() == null
          ? Names.unknown("command", word, spec.subcommands().keySet())
          : new BadInputException(
              "unexpected argument "
                  + BadInputException.quote(word)
                  + "; join the items of a list with commas");
    } catch (ParameterException e) {
      throw new BadInputException(e.getMessage() + "; see --help");
    }
  }

  /** Spark wraps what a task throws, so the cause is looked for along the chain. */
  private static int explain(Throwable failure, boolean verbose, PrintStream err) {
    if (verbose) {
      failure.printStackTrace(err);
    }
    Throwable cause = failure;
    while (!(cause instanceof BadInputException) && cause.getCause() != null) {
      cause = cause.getCause();
    }
    if (cause instanceof BadInputException) {
      err.println("error: " + cause.getMessage());
      return BAD_INPUT;
    }
    String remedy =
        cause instanceof OutOfMemoryError
            ? "give Spark more memory, as in: submit --driver-memory 8g -- ..."
            : cause instanceof IOException
                ? "check the disk and its free space; resume then goes on from the last checkpoint"
                : "--verbose shows the details";
    err.println("error: " + cause.toString().lines().findFirst().orElse("") + "; " + remedy);
    return FAILED;
  }
}
