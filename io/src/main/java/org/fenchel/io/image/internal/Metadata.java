package org.fenchel.io.image.internal;

import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.OptionalDouble;
import org.fenchel.io.image.internal.tiff.Stacking;
import org.jspecify.annotations.Nullable;

/** What says how to show the samples. It is carried from input to output and never applied. */
public final class Metadata {
  public static final Metadata NONE = new Metadata(new byte[0], new byte[0], null);

  private static final int PROFILE_HEADER = 128;

  private final byte[] profile;
  private final byte[] pngColourChunks;
  private final @Nullable Resolution resolution;
  private final Stacking stacking;

  public Metadata(byte[] profile, byte[] pngColourChunks, @Nullable Resolution resolution) {
    this(profile, pngColourChunks, resolution, Stacking.PLAIN);
  }

  public Metadata(
      byte[] profile, byte[] pngColourChunks, @Nullable Resolution resolution, Stacking stacking) {
    this.stacking = stacking;
    this.profile = profile;
    this.pngColourChunks = pngColourChunks;
    this.resolution = resolution;
  }

  /** Returns the ICC profile, which is empty if there is none. */
  public byte[] profile() {
    return profile;
  }

  /** Returns the whole gAMA, cHRM, sRGB and cICP chunks, which only PNG has a place for. */
  public byte[] pngColourChunks() {
    return pngColourChunks;
  }

  public @Nullable Resolution resolution() {
    return resolution;
  }

  public Stacking stacking() {
    return stacking;
  }

  /** Tells whether there is a profile for this ICC colour space, such as {@code "CMYK"}. */
  public boolean hasProfileFor(String space) {
    return profile.length >= PROFILE_HEADER
        && new String(profile, 16, 4, StandardCharsets.US_ASCII).equals(space);
  }

  /** Returns the distance between slices in pixel widths, if it is known. */
  public OptionalDouble sliceSpacing() {
    double spacing = stacking.spacing() * (resolution == null ? 1 : resolution.x());
    return spacing > 0 && Double.isFinite(spacing)
        ? OptionalDouble.of(spacing)
        : OptionalDouble.empty();
  }

  public Metadata withoutProfile() {
    return new Metadata(new byte[0], pngColourChunks, resolution, stacking);
  }

  /** Returns what is true of the upright image with this many channels. */
  public Metadata fitted(int channels, Orientation orientation, List<String> warnings) {
    Resolution upright =
        resolution != null && orientation.transposes() ? resolution.transposed() : resolution;
    Metadata turned = new Metadata(profile, pngColourChunks, upright, stacking);
    if (profile.length == 0 || hasProfileFor(channels == 1 ? "GRAY" : "RGB ")) {
      return turned;
    }
    warnings.add(
        "The colour profile is not one for "
            + (channels == 1 ? "grey" : "RGB")
            + " pixels, and is left out.");
    return turned.withoutProfile();
  }
}
