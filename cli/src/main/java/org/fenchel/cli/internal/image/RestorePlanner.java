package org.fenchel.cli.internal.image;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.fenchel.cli.internal.Outputs;
import org.fenchel.cli.internal.SolveRun;
import org.fenchel.imaging.PixelSource;
import org.fenchel.imaging.Region;
import org.fenchel.imaging.Restoration;
import org.fenchel.imaging.TiledRestoration;
import org.fenchel.io.InputException;
import org.fenchel.io.image.Image;
import org.fenchel.io.image.ImageSink;
import org.fenchel.io.image.ImageSource;
import org.fenchel.kernel.Precision;
import org.jspecify.annotations.Nullable;

/** Keeps a restoration's files open, checks its room, and decides whether it needs tiles. */
final class RestorePlanner implements Closeable {
  /** No problem takes so many bytes a number, so a small image is spared the estimate. */
  private static final long AMPLE_BYTES = 2048;

  private final RestoreCommand command;
  private final SolveRun run;
  private final MemoryOptions memory;
  private final List<ImageSource> sources = new ArrayList<>();
  private @Nullable ReferenceImage reference;

  RestorePlanner(RestoreCommand command, SolveRun run, MemoryOptions memory) {
    this.command = command;
    this.run = run;
    this.memory = memory;
  }

  /** Takes a file to close at the end, and to count against the memory. */
  ImageSource keep(ImageSource source) {
    sources.add(source);
    return source;
  }

  /** Takes the main input, and checks all that its header tells before any pixel is used. */
  ImageSource input(ImageSource source) throws IOException {
    keep(source);
    checkRoom(source, 0);
    checkFits(source.extent().size() * source.channels());
    openReference(source.extent(), source.channels());
    return source;
  }

  /** Refuses an input of so many numbers, if it can be neither tiled nor held. */
  void checkFits(long numbers) throws InputException {
    Optional<String> untiled = command.untiled();
    if (untiled.isPresent()) {
      memory.checkFits(command.input, command.bytesPerNumber() * numbers, untiled.get());
    }
  }

  /**
   * Checks that the output's format holds the image, and the disks hold it and any scratch file.
   */
  void checkRoom(ImageSource source, long scratchBytes) throws IOException {
    Precision precision = run.options().precision().orElse(Precision.F32);
    long bytes = ImageSink.fileBytes(source, precision, output());
    if (scratchBytes == 0) {
      Outputs.checkRoom(output(), bytes);
    } else {
      Outputs.checkRoom(output(), bytes, scratch(), scratchBytes);
    }
  }

  private void openReference(Region extent, int channels) throws IOException {
    Path file = command.reference;
    if (file != null) {
      reference = new ReferenceImage(file, keep(ImageSource.open(file)), extent, channels);
    }
  }

  /** Returns whether the input must be tiled, given a way to pose it so. */
  boolean needsTiles(ImageSource source, Supplier<TiledRestoration> tiled) {
    long numbers = source.extent().size() * source.channels();
    // A plot of the errors holds the reference, and a copy of the image to compare with it.
    long plotted = reference != null && run.plot().isPresent() ? 2L * Double.BYTES * numbers : 0;
    long left = memory.bytes() - heldBytes() - plotted;
    return command.untiled().isEmpty()
        && numbers > left / AMPLE_BYTES
        && tiled.get().bytesInOnePiece(run.options()) > left;
  }

  /** Reads the input, as a whole if that fits and else for its survey. */
  <P extends Restoration<P>> RestoreJob read(
      ImageSource source,
      Function<UnaryOperator<P>, TiledRestoration> pose,
      UnaryOperator<P> settings)
      throws IOException {
    return needsTiles(source, () -> pose.apply(settings))
        ? inTiles(source, source, pose, settings)
        : whole(readAll(source));
  }

  /** Surveys the input. The arguments are those of {@link StreamedJob}. */
  <P extends Restoration<P>> StreamedJob inTiles(
      ImageSource source,
      PixelSource damaged,
      Function<UnaryOperator<P>, TiledRestoration> pose,
      UnaryOperator<P> settings)
      throws IOException {
    StreamedJob job = new StreamedJob(this, run, source, damaged, pose, settings);
    run.console().warn(source.warnings());
    return job;
  }

  /** Reads the input into memory, and lets go of its file. */
  Image readAll(ImageSource source) throws IOException {
    Image image = source.readAll();
    sources.remove(source);
    source.close();
    run.console().warn(image.warnings());
    return image;
  }

  /** Starts on an image in memory, once everything else is read too. */
  WholeImageJob whole(Image image) throws IOException {
    if (reference == null) {
      openReference(Region.of(image.depth(), image.height(), image.width()), image.channels());
    }
    return new WholeImageJob(command, run, image, reference);
  }

  private long heldBytes() {
    long bytes = 0;
    for (ImageSource source : sources) {
      bytes += source.heldBytes();
    }
    return bytes;
  }

  /** A decoded PNG or JPEG may be larger than the memory, of which the tiles still get half. */
  long memoryForTiles(long alsoHeld) {
    return Math.max(memory.bytes() - heldBytes() - alsoHeld, (memory.bytes() + 1) / 2);
  }

  Path output() {
    return command.output;
  }

  Path scratch() {
    return memory.scratch(output());
  }

  @Nullable ReferenceImage reference() {
    return reference;
  }

  @Override
  public void close() throws IOException {
    for (ImageSource source : sources) {
      source.close();
    }
  }
}
