package org.fenchel.cli.internal;

import java.io.IOException;
import org.fenchel.cli.internal.image.ImageFolder;
import org.fenchel.cli.internal.learn.WeightOptions;
import picocli.AutoComplete;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.ParseResult;

/** Parses a command line, runs its command, and turns whatever goes wrong into one message. */
public final class Commands {
  private Commands() {}

  /** Runs a command and returns its exit code. */
  public static int run(Console console, String... arguments) {
    ParseResult parsed;
    try {
      CommandLine line = CommandTree.parser(arguments).setOut(console.out()).setErr(console.err());
      parsed = line.parseArgs(WeightOptions.spellOut(arguments));
      if (CommandLine.printHelpIfRequested(parsed)) {
        return finish(console, ExitCode.SUCCESS);
      }
      if (parsed.hasMatchedOption(CommandTree.COMPLETION)) {
        console.out().print(AutoComplete.bash("fenchel", CommandTree.parser()));
        return finish(console, ExitCode.SUCCESS);
      }
    } catch (RuntimeException e) {
      return fail(console, Failure.of(e));
    }
    while (parsed.hasSubcommand()) {
      parsed = parsed.subcommand();
    }
    CommandSpec command = parsed.commandSpec();
    if (!(command.userObject() instanceof Action action)) {
      command.commandLine().usage(console.err());
      return ExitCode.BAD_INPUT;
    }
    boolean ofFolders =
        CommandTree.IMAGE_COMMANDS.contains(command.name()) && ImageFolder.isNamed(parsed);
    return run(console, command, ofFolders ? new ImageFolder(parsed, action) : action);
  }

  /** Runs the action of a parsed command, and turns what it throws into a message and a code. */
  static int run(Console console, CommandSpec command, Action action) {
    try {
      return finish(console, runAndReport(console, action));
    } catch (OutOfMemoryError e) {
      return fail(
          console, Failure.outOfMemory(MemoryEstimate.of(command, action), action.memoryAdvice()));
    } catch (IOException | RuntimeException | LinkageError | StackOverflowError e) {
      return fail(console, Failure.of(e));
    }
  }

  private static int runAndReport(Console console, Action action) throws IOException {
    console.beginCommand();
    try {
      return action.run(console);
    } finally {
      console.endCommand();
    }
  }

  private static int finish(Console console, int code) {
    return console.out().checkError()
        ? fail(console, new Failure(ExitCode.FAULT, "cannot write to standard output."))
        : code;
  }

  private static int fail(Console console, Failure failure) {
    console.err().println("fenchel: " + failure.message());
    return failure.exit();
  }
}
