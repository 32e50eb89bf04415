package org.fenchel.cli.internal;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.fenchel.cli.internal.image.RestoreCommand;
import org.fenchel.cli.internal.learn.WeightOptions;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ParseResult;

/** A command that is parsed but has not run: what it would touch and need, and a way to run it. */
public final class Invocation implements AutoCloseable {
  private static final String NOWHERE = "/dev/null";

  /**
   * Building a parser takes a good part of a small image's time. The commands that restore images
   * hold nothing but their options, which picocli resets, so their parsers are used again.
   */
  private static final Map<String, Queue<CommandLine>> SPARE = new ConcurrentHashMap<>();

  private final CommandLine parser;
  private final CommandSpec command;
  private final Action action;
  private final List<FileArgument> files;

  private Invocation(CommandLine parser, CommandSpec command, Action action) {
    this.parser = parser;
    this.command = command;
    this.action = action;
    this.files = FileArgument.of(command, action);
  }

  /**
   * Parses the words of a job, and opens no file.
   *
   * @throws IllegalArgumentException with a message for the user, if they are no job
   */
  public static Invocation parse(List<String> words) {
    String[] arguments = words.toArray(new String[0]);
    Queue<CommandLine> spare = words.isEmpty() ? null : SPARE.get(words.get(0));
    CommandLine parser = spare == null ? null : spare.poll();
    parser = parser == null ? CommandTree.parser(arguments) : parser;
    ParseResult parsed;
    try {
      parsed = parser.parseArgs(WeightOptions.spellOut(arguments));
    } catch (ParameterException e) {
      throw new IllegalArgumentException(Failure.of(e).message(), e);
    }
    while (parsed.hasSubcommand() && !asksForHelp(parsed)) {
      parsed = parsed.subcommand();
    }
    CommandSpec command = parsed.commandSpec();
    if (asksForHelp(parsed) || !(command.userObject() instanceof Action action)) {
      throw new IllegalArgumentException(
          "this line names nothing to run. See '" + command.qualifiedName() + " --help'.");
    }
    action.checkAsJob();
    if (parsed.hasMatchedOption("--spark")) {
      throw new IllegalArgumentException("a job takes no --spark. Give it to the batch.");
    }
    return new Invocation(parser, command, action);
  }

  private static boolean asksForHelp(ParseResult parsed) {
    return parsed.isUsageHelpRequested() || parsed.isVersionHelpRequested();
  }

  /** Returns the names of the files that it reads, the main one first. */
  public List<String> reads() {
    return names(false);
  }

  /** Returns the names of the files that it writes, those by default included. */
  public List<String> writes() {
    return names(true);
  }

  private List<String> names(boolean written) {
    List<String> names = new ArrayList<>();
    for (FileArgument file : files) {
      if (file.written() == written && !file.name().equals(NOWHERE)) {
        names.add(file.name());
      }
    }
    return names;
  }

  /** Makes it read or write another file in place of the one named. */
  public void redirect(String name, Path file) {
    for (FileArgument argument : files) {
      if (argument.name().equals(name)) {
        argument.redirect(file);
      }
    }
  }

  /** Estimates the heap that it needs, by a look at its main input. */
  public MemoryEstimate memory() {
    return MemoryEstimate.of(command, action);
  }

  /** Returns whether the command has an option. */
  public boolean accepts(String option) {
    return command.findOption(option) != null;
  }

  /** Returns the value that the job's words give an option, or null. */
  public @Nullable String given(String option) {
    OptionSpec found = command.findOption(option);
    return found == null ? null : FileArgument.typed(found);
  }

  /** Sets an option, if the command has it and the job's words leave it open. */
  public void suggest(String option, Object value) {
    if (accepts(option) && given(option) == null) {
      command.findOption(option).setValue(value);
    }
  }

  /** Runs it as with {@code --json}, and returns its exit code. */
  public int run(Console console) {
    if (accepts("--json")) {
      command.findOption("--json").setValue(true);
    }
    return Commands.run(console, command, action);
  }

  @Override
  public void close() {
    if (action instanceof RestoreCommand) {
      SPARE.computeIfAbsent(command.name(), name -> new ConcurrentLinkedQueue<>()).add(parser);
    }
  }
}
