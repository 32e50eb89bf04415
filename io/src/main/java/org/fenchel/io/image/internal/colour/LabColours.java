package org.fenchel.io.image.internal.colour;

import org.fenchel.io.InputException;

/**
 * CIE L*a*b* relative to D50, as ICC profiles have it. It becomes sRGB, clipped to that gamut.
 *
 * @param signed whether a* and b* are in two's complement (CIELab), not offset by 128 (ICCLab)
 */
public record LabColours(boolean signed) implements Colours {
  private static final double[] D50 = {0.96422, 1, 0.82521};

  /** From XYZ to linear sRGB, with the Bradford adaptation from D50 to D65. */
  private static final double[][] TO_RGB = {
    {3.1338561, -1.6168667, -0.4906146},
    {-0.9787684, 1.9161415, 0.0334540},
    {0.0719453, -0.2289914, 1.4052427}
  };

  @Override
  public int bands() {
    return 3;
  }

  @Override
  public int channels() {
    return 3;
  }

  @Override
  public void put(
      double[] row, int stride, double white, int x, int y, int count, Colours.Target planes)
      throws InputException {
    // One unit of a* or b* is 1 in 8 bits and 256 in 16.
    double unit = (white + 1) / 256;
    double fullLightness = signed ? white : 255 * unit;
    for (int pixel = 0; pixel < count * stride; pixel += stride) {
      double lightness = (100 * row[pixel] / fullLightness + 16) / 116;
      double cieX = D50[0] * expand(lightness + chroma(row[pixel + 1] / unit) / 500);
      double cieY = D50[1] * expand(lightness);
      double cieZ = D50[2] * expand(lightness - chroma(row[pixel + 2] / unit) / 200);
      for (int c = 0; c < 3; c++) {
        double linear = TO_RGB[c][0] * cieX + TO_RGB[c][1] * cieY + TO_RGB[c][2] * cieZ;
        row[pixel + c] = Math.rint(white * encode(Math.max(0, Math.min(1, linear))));
      }
    }
    for (int c = 0; c < 3; c++) {
      planes.put(c, x, y, count, row, c, stride, white);
    }
  }

  private double chroma(double stored) {
    if (signed) {
      return stored < 128 ? stored : stored - 256;
    }
    return stored - 128;
  }

  /** t³ above δ = 6/29, and its tangent 3δ²(t − 4/29) below. */
  private static double expand(double t) {
    double delta = 6.0 / 29;
    return t > delta ? t * t * t : 3 * delta * delta * (t - 4.0 / 29);
  }

  /** The transfer curve of sRGB. */
  private static double encode(double linear) {
    return linear <= 0.0031308 ? 12.92 * linear : 1.055 * Math.pow(linear, 1 / 2.4) - 0.055;
  }
}
