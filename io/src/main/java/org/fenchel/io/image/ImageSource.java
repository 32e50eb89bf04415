package org.fenchel.io.image;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import org.fenchel.imaging.PixelSource;
import org.fenchel.imaging.Region;
import org.fenchel.io.image.internal.Extents;
import org.fenchel.io.image.internal.NanPolicy;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.Shape;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Dense;
import org.jspecify.annotations.Nullable;

/**
 * An open image or stack of any size, from which regions are read by one thread at a time. The
 * formats, the scale of the pixels and the refusals are those of {@link ImageFiles#read}.
 *
 * <p>TIFF and {@code .npy} files stay on disk. Opening one reads only its header and directories,
 * and refuses it if it is cut off. Damage inside the pixels, such as a NaN, is reported by the read
 * that reaches it. PNG and JPEG are decoded at once, and kept at the depth of their samples. Gzip
 * data and pipes are first taken into memory, or into a temporary file if they are long.
 */
public final class ImageSource implements PixelSource, Closeable {
  private final Path file;
  private final StoredImage stored;
  private final ImageHeader header;
  private final NanPolicy holes;
  private boolean closed;

  ImageSource(Path file, StoredImage stored, NanPolicy holes) {
    this.file = file;
    this.stored = stored;
    this.header = stored.header();
    this.holes = holes;
  }

  /**
   * Opens a PNG, JPEG, TIFF or {@code .npy} file, which may be gzipped.
   *
   * @throws org.fenchel.io.InputException if the file is missing, cut off, damaged or complex, or
   *     has pages that differ in size or type
   */
  public static ImageSource open(Path file) throws IOException {
    return new ImageSource(file, ImageFiles.open(file, List.of(), false), NanPolicy.REFUSED);
  }

  /** As {@link #open}, but NaN pixels are read as NaN. Infinite ones are still refused. */
  public static ImageSource openWithHoles(Path file) throws IOException {
    return new ImageSource(file, ImageFiles.open(file, List.of(), false), NanPolicy.KEPT);
  }

  /**
   * Opens any image or stack as one channel of the extent's size, which is 1 where a colour channel
   * is not zero, and 0 elsewhere. A mask of one slice applies to every slice. An array of exactly
   * the extent's shape has no colour axis. A NaN is refused by the read that reaches it.
   *
   * @throws org.fenchel.io.InputException where {@link #open} does, if the size differs, or if only
   *     the alpha channel tells the pixels apart
   */
  public static ImageSource openMask(Path file, Region extent) throws IOException {
    Extents wanted = new Extents(extent.depth(), extent.height(), extent.width());
    StoredImage image = ImageFiles.open(file, NpyPlanes.axes(wanted), false);
    try {
      StoredMask mask = new StoredMask(file, image, wanted);
      mask.checkAlpha();
      return new ImageSource(file, mask, NanPolicy.REFUSED_IN_MASK);
    } catch (IOException | RuntimeException e) {
      image.close();
      throw e;
    }
  }

  @Override
  public Region extent() {
    return header.extents().region();
  }

  /** Returns 1 for grey and 3 for colour. Alpha does not count. */
  @Override
  public int channels() {
    return header.channels();
  }

  /**
   * Returns the precision of {@link #readAll}: {@code f32} for {@code FLOAT32}, else {@code f64}.
   */
  @Override
  public Precision precision() {
    return header.sampleType().precision();
  }

  /**
   * {@inheritDoc}
   *
   * <p>A pixel in {@code f32} is the one in {@code f64}, cast to {@code float}.
   *
   * @throws org.fenchel.io.InputException if the region is damaged, or holds an infinity or a NaN
   *     that is not kept
   * @throws IllegalStateException if the source is closed
   */
  @Override
  public void read(Region region, Tensor into) throws IOException {
    fill(region, Planes.blocksFor(into, region, header), null);
  }

  /**
   * Reads the whole image, as {@link ImageFiles#read} does.
   *
   * @throws org.fenchel.io.InputException where {@link #read} does, or if the image does not fit
   *     into memory
   */
  public Image readAll() throws IOException {
    header.checkFits(file, heldBytes());
    Shape shape = header.extents().shape();
    List<Dense> colours = new ArrayList<>();
    for (int channel = 0; channel < channels(); channel++) {
      colours.add(Dense.onHost(shape, precision()));
    }
    Dense opacity = header.hasAlpha() ? Dense.onHost(shape, precision()) : null;
    fill(extent(), colours, opacity);
    boolean premultiplied = header.alpha() == BandLayout.AlphaBand.PREMULTIPLIED;
    Alpha alpha = opacity == null ? null : new Alpha(opacity, premultiplied);
    return new Image(Tensor.ofBlocks(colours), sampleType(), alpha, header.metadata(), warnings());
  }

  /** Returns how the file stores its samples. A mask counts as {@code UINT8}. */
  public SampleType sampleType() {
    return header.sampleType();
  }

  /** As {@link Image#sliceSpacing}. */
  public OptionalDouble sliceSpacing() {
    return header.metadata().sliceSpacing();
  }

  /**
   * Returns what the user should know about how the file is read, as sentences. Reading JPEG or fax
   * data in a TIFF can add to them.
   */
  public List<String> warnings() {
    return stored.warnings();
  }

  /** Returns about the most heap, in bytes, that this source keeps or needs while it is read. */
  public long heldBytes() {
    return stored.heldBytes();
  }

  /** Closes the file, and removes any temporary copy of it. */
  @Override
  public void close() throws IOException {
    closed = true;
    stored.close();
  }

  ImageHeader header() {
    return header;
  }

  /** Reads the channels of a region, unless there are no planes for them, and alpha if wanted. */
  void fill(Region region, List<Dense> colours, @Nullable Dense alpha) throws IOException {
    if (closed) {
      throw new IllegalStateException("The source of " + file + " is closed.");
    }
    stored.fill(new Planes(file, header, holes, region, colours, alpha));
  }
}
