package org.fenchel.io.image;

import java.util.ArrayList;
import java.util.List;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.Shape;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Dense;
import org.jspecify.annotations.Nullable;

/**
 * A grey or colour picture, with what its file said besides the pixels: depth, alpha, colour
 * profile, gamma and resolution.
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
   * are. Black is 0 and white is 1.
   *
   * @throws IllegalArgumentException unless the pixels are one or three blocks of height × width
   */
  public static Image of(Tensor pixels) {
    SampleType type = pixels.precision() == Precision.F32 ? SampleType.FLOAT32 : SampleType.FLOAT64;
    return new Image(checkedOnHost(pixels), type, null, Metadata.NONE, List.of());
  }

  /**
   * Returns one height × width block for grey, or three for red, green and blue, without alpha.
   * Integer samples are read as {@code f64} and divided by their type's maximum. Floating-point
   * samples are read as stored.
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
    if (replacement.blocks().size() != channels() || !replacement.shape().equals(pixels.shape())) {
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
    return pixels.shape().extent(1);
  }

  /** Returns the number of rows, once the file's orientation is applied. */
  public int height() {
    return pixels.shape().extent(0);
  }

  /** Returns 1 for grey and 3 for colour. Alpha does not count. */
  public int channels() {
    return pixels.blocks().size();
  }

  /** Returns what the user should know about how the file was read, as sentences. */
  public List<String> warnings() {
    return warnings;
  }

  @Nullable Alpha alpha() {
    return alpha;
  }

  Metadata metadata() {
    return metadata;
  }

  private static Tensor checkedOnHost(Tensor pixels) {
    List<Dense> blocks = Dense.blocksOf(pixels);
    Shape shape = pixels.shape();
    if ((blocks.size() != 1 && blocks.size() != 3) || shape.rank() != 2 || shape.size() == 0) {
      throw new IllegalArgumentException(
          "An image needs one or three non-empty blocks of height x width, not " + pixels + ".");
    }
    List<Dense> host = new ArrayList<>();
    for (Dense block : blocks) {
      host.add(block.toHost());
    }
    return Tensor.ofBlocks(host);
  }
}
