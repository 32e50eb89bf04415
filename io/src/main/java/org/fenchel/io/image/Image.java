package org.fenchel.io.image;

import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import org.fenchel.io.image.internal.Extents;
import org.fenchel.io.image.internal.Metadata;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.Shape;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Dense;
import org.jspecify.annotations.Nullable;

/**
 * A grey or colour picture or stack of slices, with what its file said besides the pixels: sample
 * type, alpha, colour profile, gamma, resolution and the spacing of slices.
 *
 * <p>Pixels on the host are shared with the tensor they came from, not copied.
 */
public final class Image {
  private final Tensor pixels;
  private final SampleType sampleType;
  private final @Nullable Alpha alpha;
  private final Metadata metadata;
  private final List<String> warnings;

  Image(
      Tensor pixels,
      SampleType sampleType,
      @Nullable Alpha alpha,
      Metadata metadata,
      List<String> warnings) {
    this.pixels = pixels;
    this.sampleType = sampleType;
    this.alpha = alpha;
    this.metadata = metadata;
    this.warnings = List.copyOf(warnings);
  }

  /**
   * Returns an opaque image whose sample type is {@code FLOAT32} or {@code FLOAT64}, as the pixels
   * are. Black is 0 and white is 1. A stack of one slice becomes a plain image.
   *
   * @throws IllegalArgumentException unless the pixels are one or three blocks of height × width,
   *     or of depth × height × width
   */
  public static Image of(Tensor pixels) {
    SampleType type = pixels.precision() == Precision.F32 ? SampleType.FLOAT32 : SampleType.FLOAT64;
    return new Image(checkedOnHost(pixels), type, null, Metadata.NONE, List.of());
  }

  /**
   * Returns an 8-bit grey image or stack that is white (255) where the mask is true, else black.
   *
   * @param mask the pixels in row-major order
   * @throws IllegalArgumentException unless the shape has two or three axes and the mask's size
   */
  public static Image ofMask(boolean[] mask, Shape shape) {
    if (mask.length != shape.size()) {
      throw new IllegalArgumentException(
          "A mask of " + mask.length + " pixels does not have the shape " + shape + ".");
    }
    Shape planeShape = Extents.of(shape).shape();
    double[] values = new double[mask.length];
    for (int i = 0; i < values.length; i++) {
      values[i] = mask[i] ? 1 : 0;
    }
    return new Image(
        Dense.wrap(values, planeShape), SampleType.UINT8, null, Metadata.NONE, List.of());
  }

  /**
   * Returns one block for grey, or three for red, green and blue, without alpha. A block is height
   * × width, or depth × height × width for a stack. Integer samples are read as {@code f64} and
   * divided by their type's maximum. Floating-point samples are read as stored.
   */
  public Tensor pixels() {
    return pixels;
  }

  /**
   * Returns this image with other pixels, of either precision, and all else kept.
   *
   * @throws IllegalArgumentException if the size or the number of channels differs
   */
  public Image withPixels(Tensor replacement) {
    if (replacement.blocks().size() != channels()
        || !Extents.of(replacement.shape()).equals(extents())) {
      throw new IllegalArgumentException(
          "The new pixels " + replacement + " differ in size from " + pixels + ".");
    }
    return new Image(checkedOnHost(replacement), sampleType, alpha, metadata, warnings);
  }

  /** Returns how the source stored its samples. */
  public SampleType sampleType() {
    return sampleType;
  }

  /** Returns the number of columns, once the file's orientation is applied. */
  public int width() {
    return (int) extents().width();
  }

  /** Returns the number of rows, once the file's orientation is applied. */
  public int height() {
    return (int) extents().height();
  }

  /** Returns the number of slices, which is 1 for a plain image. */
  public int depth() {
    return (int) extents().depth();
  }

  /**
   * Returns the distance between the slices of a stack in pixel widths, if the file's ImageJ
   * description states a spacing. TIFF output keeps it.
   */
  public OptionalDouble sliceSpacing() {
    return metadata.sliceSpacing();
  }

  /** Returns 1 for grey and 3 for colour. Alpha does not count. */
  public int channels() {
    return pixels.blocks().size();
  }

  /** Returns what the user should know about how the file was read, as sentences. */
  public List<String> warnings() {
    return warnings;
  }

  Extents extents() {
    return Extents.of(pixels.shape());
  }

  @Nullable Alpha alpha() {
    return alpha;
  }

  ImageHeader header() {
    BandLayout.AlphaBand band =
        alpha == null
            ? BandLayout.AlphaBand.NONE
            : alpha.premultiplied()
                ? BandLayout.AlphaBand.PREMULTIPLIED
                : BandLayout.AlphaBand.STRAIGHT;
    return new ImageHeader(extents(), channels(), sampleType, band, metadata);
  }

  Metadata metadata() {
    return metadata;
  }

  private static Tensor checkedOnHost(Tensor pixels) {
    List<Dense> blocks = Dense.blocksOf(pixels);
    if (blocks.size() != 1 && blocks.size() != 3) {
      throw new IllegalArgumentException("An image needs one or three blocks, not " + pixels + ".");
    }
    Shape shape = Extents.of(pixels.shape()).shape();
    List<Dense> host = new ArrayList<>();
    for (Dense block : blocks) {
      Dense plane = block.toHost();
      host.add(plane.shape().equals(shape) ? plane : plane.reshape(shape));
    }
    return Tensor.ofBlocks(host);
  }
}
