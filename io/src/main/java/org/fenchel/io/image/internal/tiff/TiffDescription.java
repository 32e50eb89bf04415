package org.fenchel.io.image.internal.tiff;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.fenchel.io.InputException;
import org.jspecify.annotations.Nullable;

/** What ImageJ, tifffile and OME-TIFF say of a stack in the description of its first page. */
public final class TiffDescription {
  private static final Pattern SHAPE = Pattern.compile("\"shape\": \\[([0-9, ]{1,200})]");
  private static final Pattern COUNT = Pattern.compile("[0-9]{1,18}");

  private final String text;

  /** The number of samples in one page. */
  private final double pageSamples;

  private final long bands;

  public TiffDescription(TiffDirectory page) throws InputException {
    this.text = page.text(TiffTag.DESCRIPTION).replace('\0', '\n') + "\n";
    this.bands = Math.max(1, page.integer(TiffTag.SAMPLES_PER_PIXEL, 1));
    this.pageSamples =
        (double) bands
            * (double) page.integer(TiffTag.WIDTH, 0)
            * (double) page.integer(TiffTag.HEIGHT, 0);
  }

  /** Returns the unit of length that ImageJ names, or an empty text. */
  public String imageJUnit() {
    return setting("unit");
  }

  /** Returns the number of slices that ImageJ says the whole file has, or 1. */
  public long imageJImages() {
    return count(setting("images"));
  }

  /** Returns the number of slices that tifffile stored behind this one directory, or 1. */
  public long truncatedSlices() {
    if (!text.contains("\"truncated\": true")) {
      return 1;
    }
    double samples = 1;
    for (long extent : shape()) {
      samples *= (double) extent;
    }
    return Math.max(1, (long) Math.ceil(samples / pageSamples));
  }

  /** Returns ImageJ's arrangement, of which channels and times count only if they fit the pages. */
  public Stacking stacking(long pages) {
    if (pages == 1) {
      return Stacking.PLAIN;
    }
    long channels = count(setting("channels"));
    long times = count(setting("frames"));
    return pages % channels == 0 && pages / channels % times == 0
        ? new Stacking(spacing(), channels, times)
        : new Stacking(spacing(), 1, 1);
  }

  /** Returns a warning if the pages are more than the slices of one volume, or null. */
  public @Nullable String hyperstackWarning(long pages) {
    long channels = Math.max(count(setting("channels")), omeSize("C") / bands);
    long times = Math.max(count(setting("frames")), omeSize("T"));
    List<String> axes = new ArrayList<>();
    if (channels > 1) {
      axes.add(channels + " channels");
    }
    if (times > 1) {
      axes.add(times + " time points");
    }
    if (axes.isEmpty() && axesAcrossPages() > 1) {
      axes.add("the shape " + shape());
    }
    return pages == 1 || axes.isEmpty()
        ? null
        : "The TIFF is a hyperstack with "
            + String.join(" and ", axes)
            + ". All its "
            + pages
            + " pages are taken as the slices of one volume, in stored order."
            + " Save each channel and time point to its own file to keep them apart.";
  }

  /** Counts the axes of tifffile's shape that are longer than 1 and lie outside a page. */
  private int axesAcrossPages() {
    List<Long> shape = shape();
    int axes = 0;
    double samples = 1;
    for (int axis = shape.size() - 1; axis >= 0; axis--) {
      axes += samples >= pageSamples && shape.get(axis) > 1 ? 1 : 0;
      samples *= (double) shape.get(axis);
    }
    return axes;
  }

  /** Returns the spacing in the unit of the pixel width, or 0. Its sign is only a direction. */
  private double spacing() {
    String unit = setting("zunit");
    double factor =
        unit.isEmpty() || unit.equals(imageJUnit()) ? 1 : metres(unit) / metres(imageJUnit());
    try {
      double spacing = factor * Math.abs(Double.parseDouble(setting("spacing")));
      return Double.isFinite(spacing) ? spacing : 0;
    } catch (NumberFormatException e) {
      return 0;
    }
  }

  private static double metres(String unit) {
    return switch (unit) {
      case "nm" -> 1e-9;
      // ImageJ escapes what is not ASCII.
      case "um", "µm", "\\u00B5m", "micron", "microns" -> 1e-6;
      case "mm" -> 1e-3;
      case "cm" -> 1e-2;
      case "inch" -> 0.0254;
      case "m", "meter" -> 1;
      default -> Double.NaN;
    };
  }

  private String setting(String key) {
    int at = text.indexOf("\n" + key + "=");
    if (!text.startsWith("ImageJ=") || at < 0) {
      return "";
    }
    return text.substring(at + key.length() + 2, text.indexOf('\n', at + 1)).strip();
  }

  private long omeSize(String axis) {
    Matcher size = Pattern.compile(" Size" + axis + "=\"([0-9]+)\"").matcher(text);
    return text.contains("<OME") && size.find() ? count(size.group(1)) : 1;
  }

  private List<Long> shape() {
    Matcher list = SHAPE.matcher(text);
    return list.find()
        ? COUNT.matcher(list.group(1)).results().map(extent -> count(extent.group())).toList()
        : List.of();
  }

  private static long count(String digits) {
    return COUNT.matcher(digits).matches() ? Math.max(1, Long.parseLong(digits)) : 1;
  }
}
