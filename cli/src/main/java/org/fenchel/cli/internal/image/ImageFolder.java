package org.fenchel.cli.internal.image;

import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalInt;
import java.util.Set;
import org.fenchel.cli.internal.Action;
import org.fenchel.cli.internal.Console;
import org.fenchel.cli.internal.FileArgument;
import org.fenchel.cli.internal.Invocation;
import org.fenchel.cli.internal.batch.Batch;
import org.fenchel.cli.internal.batch.BatchCommand;
import org.fenchel.cli.internal.batch.JobExecutor;
import org.fenchel.cli.internal.batch.JobSource;
import org.fenchel.cli.internal.batch.JobStorage;
import org.fenchel.cli.internal.batch.LocalExecutor;
import org.fenchel.cli.internal.batch.LocalStorage;
import org.fenchel.cli.internal.batch.ShellWords;
import org.fenchel.io.InputException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.ParseResult;

/**
 * An image command on a folder: a batch with one job for each image in it. A folder given for
 * another file, such as the mask or the plot, has one file for each image too, matched by name.
 * Jobs name their files by real paths, so that they are the same however the user spells a folder.
 */
public final class ImageFolder implements Action, JobSource {
  private static final String RESULTS = ".fenchel-results.jsonl";
  private static final List<String> EXTENSIONS =
      List.of("png", "tif", "tiff", "npy", "jpg", "jpeg");

  /** These are for the batch as a whole. */
  private static final List<String> NOT_FOR_JOBS =
      List.of("--json", "--quiet", "--threads", FolderOptions.FORMAT, FolderOptions.JOBS);

  private final ParseResult parsed;
  private final Path input;
  private final Path output;
  private final @Nullable String format;
  private final Map<ArgSpec, FileArgument> folders = new LinkedHashMap<>();
  private final Map<ArgSpec, Path> shared = new LinkedHashMap<>();
  private final Map<Path, Path> realFolders = new HashMap<>();
  private final List<String> images = new ArrayList<>();

  public ImageFolder(ParseResult parsed, Action action) {
    this.parsed = parsed;
    this.input = parsed.matchedPositional(0).getValue();
    this.output = parsed.matchedPositional(1).getValue();
    this.format = parsed.commandSpec().findOption(FolderOptions.FORMAT).getValue();
    for (FileArgument file : FileArgument.of(parsed.commandSpec(), action)) {
      if (file.argument().isOption()
          && (file.written() || Files.isDirectory(Path.of(file.name())))) {
        folders.put(file.argument(), file);
      } else if (file.argument().isOption()) {
        shared.put(file.argument(), Path.of(file.name()));
      }
    }
  }

  /** Returns whether the input of a parsed image command is a folder. An empty name is none. */
  public static boolean isNamed(ParseResult parsed) {
    Path input = parsed.matchedPositional(0).getValue();
    return Files.isDirectory(input) && !input.toString().isEmpty();
  }

  @Override
  public int run(Console console) throws IOException {
    if (format != null && !EXTENSIONS.contains(format.toLowerCase(Locale.ROOT))) {
      throw new IllegalArgumentException("--format is png, tif, jpg or npy, not '" + format + "'.");
    }
    int threads =
        parsed.matchedOptionValue("--threads", Runtime.getRuntime().availableProcessors());
    BatchCommand.checkCount("--threads", threads);
    Integer atOnce = parsed.commandSpec().findOption(FolderOptions.JOBS).getValue();
    BatchCommand.checkCount(FolderOptions.JOBS, atOnce);
    list(console);
    // What is wrong with the options is said once, not for every image.
    Invocation.parse(words(images.get(0))).close();
    checkShared();
    checkNames();
    List<Path> written = new ArrayList<>(List.of(output));
    for (FileArgument folder : folders.values()) {
      if (folder.written()) {
        written.add(Path.of(folder.name()));
      }
    }
    for (Path folder : written) {
      checkOutput(folder);
    }
    checkApart();
    for (Path folder : written) {
      create(folder);
    }
    String results = output.resolve(RESULTS).toString();
    try (JobExecutor executor =
        new LocalExecutor(threads, atOnce == null ? OptionalInt.empty() : OptionalInt.of(atOnce))) {
      return BatchCommand.run(
          new Batch(this, results, executor),
          results,
          parsed.hasMatchedOption("--json"),
          parsed.hasMatchedOption("--quiet"),
          console);
    }
  }

  private void list(Console console) throws IOException {
    List<String> others = new ArrayList<>();
    try (DirectoryStream<Path> entries = Files.newDirectoryStream(input)) {
      for (Path entry : entries) {
        String name = entry.getFileName().toString();
        if (!name.startsWith(".")) {
          (isImage(name) && !Files.isDirectory(entry) ? images : others).add(name);
        }
      }
    } catch (FileSystemException e) {
      throw new InputException(input, "cannot list this folder: " + reason(e));
    }
    if (images.isEmpty()) {
      throw new InputException(input, "this folder holds no .png, .jpg, .tif or .npy file.");
    }
    Collections.sort(images);
    if (!others.isEmpty()) {
      String first = Collections.min(others);
      console.warn(
          List.of(
              "left out "
                  + input.resolve(first)
                  + (others.size() > 1 ? " and " + (others.size() - 1) + " more" : "")
                  + ". Only the .png, .jpg, .tif and .npy files directly in the folder are taken."));
    }
  }

  private void checkShared() throws IOException {
    JobStorage storage = new LocalStorage();
    for (Path file : shared.values()) {
      if (storage.stamp(file.toString()) == null) {
        throw new InputException(file, "no such file or folder.");
      }
      storage.input(file.toString());
    }
  }

  /** Files are matched by name, so a folder that is written can serve nothing else. */
  private void checkApart() throws InputException {
    Map<Path, String> uses = new HashMap<>(Map.of(real(output), "OUT"));
    Set<Path> written = new HashSet<>(uses.keySet());
    for (FileArgument folder : folders.values()) {
      Path name = Path.of(folder.name());
      String option = ((OptionSpec) folder.argument()).longestName();
      String other = uses.put(real(name), option);
      if (folder.written()) {
        written.add(real(name));
      }
      if (other != null && written.contains(real(name))) {
        throw new InputException(
            name, other + " and " + option + " cannot share a folder. Name another for one.");
      }
    }
  }

  /** Returns the one spelling of a folder, which need not exist yet. */
  private Path real(Path folder) {
    return realFolders.computeIfAbsent(folder, name -> followLinks(name.toAbsolutePath()));
  }

  private static Path followLinks(Path absolute) {
    try {
      return absolute.toRealPath();
    } catch (IOException e) {
      Path parent = absolute.getParent();
      return parent == null
          ? absolute
          : followLinks(parent).resolve(absolute.getFileName()).normalize();
    }
  }

  private void checkNames() throws InputException {
    boolean byStem = format != null || folders.values().stream().anyMatch(FileArgument::written);
    Map<String, String> seen = new HashMap<>();
    for (String image : images) {
      String twin = seen.put(byStem ? stem(image) : unpacked(image), image);
      if (twin != null) {
        throw new InputException(
            input, twin + " and " + image + " would be written to one file. Rename one.");
      }
    }
  }

  private void checkOutput(Path folder) throws IOException {
    String name = folder.toString();
    boolean likeAFile = isImage(name) || extension(name).equals("svg") || name.isEmpty();
    if ((Files.exists(folder) && !name.isEmpty()) ? !Files.isDirectory(folder) : likeAFile) {
      throw new InputException(folder, "IN is a folder, so this must be a folder too.");
    }
    if (Files.exists(folder) && Files.isSameFile(folder, input)) {
      throw new InputException(
          folder, "this is also the input, which would be lost. Name another folder.");
    }
  }

  private static void create(Path folder) throws IOException {
    try {
      if (!Files.isDirectory(folder)) {
        Files.createDirectories(folder);
      }
    } catch (FileSystemException e) {
      throw new InputException(folder, "cannot make this folder: " + reason(e));
    }
  }

  private static String reason(FileSystemException e) {
    return Objects.toString(e.getReason(), "permission denied") + ".";
  }

  private List<String> words(String image) {
    String result = format == null ? unpacked(image) : stem(image) + "." + format;
    List<String> words = new ArrayList<>();
    words.add(parsed.commandSpec().name());
    words.add(real(input).resolve(image).toString());
    words.add(real(output).resolve(result).toString());
    for (OptionSpec option : parsed.matchedOptionsSet()) {
      String name = option.longestName();
      FileArgument folder = folders.get(option);
      Path file = shared.get(option);
      if (file != null) {
        // A link to a file keeps its own name, whose extension tells the format.
        words.add(name + "=" + real(file.resolveSibling(".")).resolve(file.getFileName()));
      } else if (folder != null) {
        words.add(name + "=" + partner(folder, name, image, result));
      } else if (!NOT_FOR_JOBS.contains(name)) {
        words.add(
            option.arity().max() == 0 && Objects.equals(option.getValue(), true)
                ? name
                : name + "=" + FileArgument.typed(option));
      }
    }
    return words;
  }

  /** Returns the file that goes with an image in another folder. */
  private Path partner(FileArgument argument, String option, String image, String result) {
    Path folder = real(Path.of(argument.name()));
    if (argument.written()) {
      boolean png = option.equals("--plot") || extension(result).startsWith("jp");
      return folder.resolve(png ? stem(image) + ".png" : result);
    }
    Path same = folder.resolve(image);
    if (Files.exists(same)) {
      return same;
    }
    for (String extension : EXTENSIONS) {
      for (String spelling : List.of(extension, extension.toUpperCase(Locale.ROOT))) {
        Path other = folder.resolve(stem(image) + "." + spelling);
        if (Files.exists(other)) {
          return other;
        }
      }
    }
    return same;
  }

  private static boolean isImage(String name) {
    return EXTENSIONS.contains(extension(unpacked(name)));
  }

  private static String extension(String name) {
    int dot = name.lastIndexOf('.');
    return dot < 0 ? "" : name.substring(dot + 1).toLowerCase(Locale.ROOT);
  }

  private static String unpacked(String name) {
    return extension(name).equals("gz") ? name.substring(0, name.lastIndexOf('.')) : name;
  }

  private static String stem(String image) {
    String name = unpacked(image);
    return name.substring(0, name.lastIndexOf('.'));
  }

  @Override
  public String name() {
    return input.toString();
  }

  @Override
  public String place(int line) {
    return real(input).resolve(images.get(line - 1)) + ": ";
  }

  @Override
  public void read(Sink sink) throws IOException {
    for (int i = 0; i < images.size(); i++) {
      sink.accept(i + 1, ShellWords.join(words(images.get(i))));
    }
  }
}
