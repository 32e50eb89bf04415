package org.fenchel.io.image.internal.tiff;

/**
 * How ImageJ arranges the pages of a stack: channels vary fastest, then slices, then times.
 *
 * @param spacing the distance between slices in the resolution's unit of length, or 0 if unknown
 */
public record Stacking(double spacing, long channels, long times) {
  public static final Stacking PLAIN = new Stacking(0, 1, 1);

  /** Returns the lines of ImageJ's description for a stack of this many pages. */
  public String imageJSettings(int pages) {
    long slices = pages / channels / times;
    return "images="
        + pages
        + "\n"
        + (channels > 1 ? "channels=" + channels + "\n" : "")
        + (slices > 1 ? "slices=" + slices + "\n" : "")
        + (times > 1 ? "frames=" + times + "\n" : "")
        + (channels > 1 || times > 1 ? "hyperstack=true\n" : "")
        + (spacing > 0 ? "spacing=" + spacing + "\n" : "");
  }
}
