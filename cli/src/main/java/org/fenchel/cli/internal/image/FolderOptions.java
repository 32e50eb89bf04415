package org.fenchel.cli.internal.image;

import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** What only a folder of images takes. {@link ImageFolder} reads it. */
final class FolderOptions {
  static final String FORMAT = "--format";
  static final String JOBS = "--jobs";

  @Option(
      names = FORMAT,
      paramLabel = "EXT",
      order = 45,
      description = "For a folder: write png, tif, jpg or npy. Default: each input's own format.")
  private @Nullable String format;

  @Option(
      names = JOBS,
      paramLabel = "N",
      order = 46,
      description = "For a folder: at most so many images at once. Default: one for each core.")
  private @Nullable Integer atOnce;

  void checkAbsent() {
    if (atOnce != null) {
      throw new IllegalArgumentException(JOBS + " is for a folder of images.");
    }
    if (format != null) {
      throw new IllegalArgumentException(
          FORMAT + " is for a folder of images. The extension of OUT tells a file's format.");
    }
  }
}
