package org.fenchel.cli.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.fenchel.cli.internal.backends.BackendsCommand;
import org.fenchel.cli.internal.batch.BatchCommand;
import org.fenchel.cli.internal.image.DeblurCommand;
import org.fenchel.cli.internal.image.DegradeCommand;
import org.fenchel.cli.internal.image.DenoiseCommand;
import org.fenchel.cli.internal.image.InpaintCommand;
import org.fenchel.cli.internal.image.MriCommand;
import org.fenchel.cli.internal.learn.CompleteCommand;
import org.fenchel.cli.internal.learn.LinearPredictCommand;
import org.fenchel.cli.internal.learn.LinearTrainCommand;
import org.fenchel.cli.internal.learn.RegressPredictCommand;
import org.fenchel.cli.internal.learn.RegressTrainCommand;
import org.fenchel.cli.internal.learn.SvmPredictCommand;
import org.fenchel.cli.internal.learn.SvmScaleCommand;
import org.fenchel.cli.internal.learn.SvmTrainCommand;
import org.fenchel.cli.internal.learn.SvmTuneCommand;
import org.fenchel.cli.internal.program.PortfolioCommand;
import org.fenchel.cli.internal.program.SolveCommand;
import org.fenchel.io.internal.DecimalScanner;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/** The commands that there are, as a parser. */
final class CommandTree {
  static {
    // Both spare picocli some reflection and class loading at every start.
    System.setProperty("picocli.disable.closures", "true");
    System.setProperty("picocli.converters.excludes", "java.(sql|time).*");
  }

  static final String COMPLETION = "--completion";
  static final List<String> IMAGE_COMMANDS =
      List.of("denoise", "deblur", "inpaint", "mri", "degrade");

  private static final List<String> OTHER_COMMANDS =
      List.of("svm", "linear", "regress", "complete", "solve", "portfolio", "batch", "backends");

  private CommandTree() {}

  /**
   * Reads a finite number. It is no lambda, because JDK 17 crashes when it archives a lambda whose
   * interface has bytecode as old as picocli's.
   */
  private static final class Decimal implements CommandLine.ITypeConverter<Double> {
    @Override
    public Double convert(String word) {
      double value = DecimalScanner.parse(word);
      if (Double.isNaN(value)) {
        throw new CommandLine.TypeConversionException(
            "'" + word + "' is not a finite number, such as 0.1 or 1e-4");
      }
      return value;
    }
  }

  /** Returns a parser that knows at least the command that the arguments name. */
  static CommandLine parser(String... arguments) {
    return new CommandLine(root(List.of(arguments)))
        .setCaseInsensitiveEnumValuesAllowed(true)
        .setExpandAtFiles(false)
        .setOverwrittenOptionsAllowed(true)
        .setPosixClusteredShortOptionsAllowed(false)
        .registerConverter(Double.class, new Decimal())
        .registerConverter(double.class, new Decimal());
  }

  private static CommandSpec root(List<String> words) {
    CommandSpec root =
        group(
                "Convex optimisation, with a proof of how good each answer is.",
                "denoise examples/camera-noisy.png clean.png")
            .name("fenchel");
    String version = CommandTree.class.getPackage().getImplementationVersion();
    root.version("fenchel " + Objects.toString(version, "(unpackaged)"));
    root.addOption(
        OptionSpec.builder("-V", "--version")
            .versionHelp(true)
            .description("Show the version.")
            .build());
    root.addOption(
        OptionSpec.builder(COMPLETION)
            .description("Print a script that completes commands in Bash and Zsh.")
            .build());
    List<String> names = new ArrayList<>(IMAGE_COMMANDS);
    names.addAll(OTHER_COMMANDS);
    return withCommands(root, "", names, words);
  }

  /** Reading a command's annotations takes milliseconds, so one that is named is read alone. */
  private static CommandSpec withCommands(
      CommandSpec group, String prefix, List<String> names, List<String> words) {
    boolean named = !words.isEmpty() && names.contains(words.get(0));
    for (String name : named ? words.subList(0, 1) : names) {
      List<String> rest = named ? words.subList(1, words.size()) : List.of();
      group.addSubcommand(name, new CommandLine(command(prefix + name, rest)));
    }
    return group;
  }

  private static Object command(String name, List<String> rest) {
    return switch (name) {
      case "denoise" -> new DenoiseCommand();
      case "deblur" -> new DeblurCommand();
      case "inpaint" -> new InpaintCommand();
      case "mri" -> new MriCommand();
      case "degrade" -> new DegradeCommand();
      case "svm" ->
          withCommands(
              group(
                  "Train and apply support vector machines, with LIBSVM's files and flags.",
                  "svm train -c 10 -g 0.1 examples/digits.train digits.model"),
              "svm ",
              List.of("train", "predict", "tune", "scale"),
              rest);
      case "svm train" -> new SvmTrainCommand();
      case "svm predict" -> new SvmPredictCommand();
      case "svm tune" -> new SvmTuneCommand();
      case "svm scale" -> new SvmScaleCommand();
      case "linear" ->
          withCommands(
              group(
                  "Train and apply linear models, with LIBLINEAR's files and flags.",
                  "linear train -s 2 -B 1 examples/digits.train digits.model"),
              "linear ",
              List.of("train", "predict"),
              rest);
      case "linear train" -> new LinearTrainCommand();
      case "linear predict" -> new LinearPredictCommand();
      case "regress" ->
          withCommands(
              group(
                  "Fit and apply linear models of tables or LIBSVM text.",
                  "regress train examples/houses.csv houses.json --target price"),
              "regress ",
              List.of("train", "predict"),
              rest);
      case "regress train" -> new RegressTrainCommand();
      case "regress predict" -> new RegressPredictCommand();
      case "complete" -> new CompleteCommand();
      case "solve" -> new SolveCommand();
      case "portfolio" -> new PortfolioCommand();
      case "batch" -> new BatchCommand();
      case "backends" -> new BackendsCommand();
      default -> throw new AssertionError(name);
    };
  }

  private static CommandSpec group(String description, String example) {
    CommandSpec group = CommandSpec.create();
    group.usageMessage().description(description).footer("%nExample:%n  fenchel " + example);
    return group.addOption(
        OptionSpec.builder("-h", "--help").usageHelp(true).description("Show this help.").build());
  }
}
