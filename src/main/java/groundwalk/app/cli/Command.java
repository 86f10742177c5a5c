package groundwalk.app.cli;

import groundwalk.app.catalogue.SpinModels;
import groundwalk.app.report.Report;
import groundwalk.app.study.AllKeys;
import groundwalk.io.JobFile;
import groundwalk.job.keys.Key;
import groundwalk.job.keys.Keys;
import groundwalk.job.keys.Settings;
import groundwalk.spark.store.Location;
import groundwalk.spark.store.Manifest;
import groundwalk.spark.store.Retry;
import java.time.Instant;
import java.util.Collection;
import java.util.Optional;
import java.util.function.Predicate;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Model.PositionalParamSpec;

/** A subcommand: its help, the job keys that it takes as flags, and what it does. */
abstract class Command {
  final CommandSpec spec;
  private final Collection<Key> keys;

  Command(String name, String description, Collection<Key> keys) {
    this(name, description, keys, key -> true);
  }

  Command(String name, String description, Collection<Key> keys, Predicate<Key> inHelp) {
    this.keys = keys;
    spec = CommandSpec.wrapWithoutInspection(this).name(name);
    spec.usageMessage()
        .description(description)
        .sortOptions(false)
        .abbreviateSynopsis(true)
        .width(100);
    for (Key key : keys) {
      spec.addOption(
          OptionSpec.builder("--" + key)
              .paramLabel(key.label())
              .type(String.class)
              .arity(key.kind() == Key.Kind.SWITCH ? "0..1" : "1")
              .fallbackValue("on")
              .hidden(!inHelp.test(key))
              .description(key.help())
              .build());
    }
    addSwitch("--json", "Print the rows as JSON, one object a line, and nothing else.");
    addSwitch("--verbose", "Show Spark's log and the stack trace of a failure.");
    spec.addOption(
        OptionSpec.builder("-h", "--help").usageHelp(true).description("Show this help.").build());
  }

  /** Returns the exit status. */
  abstract int run(Platform platform, Console console);

  final void addSwitch(String name, String description) {
    spec.addOption(OptionSpec.builder(name).type(boolean.class).description(description).build());
  }

  final void addArgument(String label, String arity, String description) {
    spec.addPositional(
        PositionalParamSpec.builder()
            .paramLabel(label)
            .index("0")
            .arity(arity)
            .required(arity.equals("1"))
            .type(String.class)
            .description(description)
            .build());
  }

  final void addJobFileArgument() {
    addArgument("JOB.toml", "0..1", "A job file. Its keys are the flags below, and flags win.");
  }

  final boolean isOn(String name) {
    return Boolean.TRUE.equals(spec.findOption(name).getValue());
  }

  final Optional<String> argument() {
    return spec.positionalParameters().stream()
        .findFirst()
        .map(parameter -> parameter.<String>getValue());
  }

  final Settings flags() {
    Settings settings = Settings.NONE;
    for (Key key : keys) {
      String value = spec.findOption("--" + key).getValue();
      settings = value == null ? settings : settings.with(key, value);
    }
    return settings;
  }

  /** The job file's keys, overridden by the flags. */
  final Settings settings(Platform platform) {
    return SpinModels.overridden(
        argument()
            .map(file -> JobFile.read(platform.inputs().open(file), AllKeys.KEYS))
            .orElse(Settings.NONE)
            .only(keys),
        flags());
  }

  /** Draws the report. The numbers are stored by now, so a missing figure is only a warning. */
  static void report(Platform platform, Location folder, Console console) {
    Retry.of(() -> Report.write(platform.spark(), folder)).ifPresent(console::warn);
    console.say("Results and report.html are in " + folder);
  }

  /** The folder that --out names, or a new one; it must be unused. */
  static Location newFolder(Platform platform, Settings settings) {
    Location folder = platform.folder(out(settings));
    Manifest.requireUnused(folder);
    return folder;
  }

  static String out(Settings settings) {
    return settings.has(Keys.OUT)
        ? settings.text(Keys.OUT)
        : "results/"
            + Instant.now().toString().replaceAll("[-:]|\\..*|Z", "").replace('T', '-')
            + "-"
            + ProcessHandle.current().pid();
  }
}
