package org.fenchel.cli.internal.plot;

import java.awt.Graphics2D;
import java.awt.RenderingHints;
import java.awt.image.BufferedImage;
import java.util.List;
import org.fenchel.kernel.Shape;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Dense;

/**
 * An image, or the middle slice of a volume, under a title. A large one is reduced by averaging.
 */
public final class ImagePanel implements Panel {
  private static final int TITLE_HEIGHT = 32;
  private static final int MAX_WIDTH = 700;
  private static final int MIN_WIDTH = 240;
  private static final int MAX_PIXELS = 1024;

  private final String title;
  private final BufferedImage picture;
  private final double scale;

  /** Shows {@code pixels} with the black and white that suit {@code exposure}. */
  public ImagePanel(String title, Tensor pixels, Tensor exposure) {
    // XML cannot hold control characters, which a file's name can.
    this.title = title.replaceAll("\\p{Cntrl}", "?");
    this.picture =
        render(
            Dense.blocksOf(pixels).stream().map(ImagePanel::middleSlice).toList(),
            levels(exposure));
    this.scale =
        Math.min(
            (double) (HEIGHT - TITLE_HEIGHT) / picture.getHeight(),
            (double) MAX_WIDTH / picture.getWidth());
  }

  /** Returns the side of the squares that are averaged to show a slice of this size. */
  public static int reduction(int rows, int columns) {
    return (Math.max(rows, columns) - 1) / MAX_PIXELS + 1;
  }

  private static Dense middleSlice(Dense block) {
    Shape shape = block.shape();
    return shape.rank() == 2
        ? block
        : block.view(
            shape.extent(0) / 2 * shape.stride(0), Shape.of(shape.extent(1), shape.extent(2)));
  }

  /** Returns 0 and 1 where the data roughly spans them, and otherwise the data's own range. */
  private static double[] levels(Tensor exposure) {
    double low = Double.POSITIVE_INFINITY;
    double high = Double.NEGATIVE_INFINITY;
    for (Dense plane : Dense.blocksOf(exposure)) {
      for (int i = 0; i < plane.length(); i++) {
        low = Math.min(low, plane.get(i));
        high = Math.max(high, plane.get(i));
      }
    }
    boolean unit = low > -1 && low < 0.5 && high > 0.5 && high < 2;
    return unit || low == high ? new double[] {0, 1} : new double[] {low, high};
  }

  private static BufferedImage render(List<Dense> planes, double[] levels) {
    Dense first = planes.get(0);
    int step = reduction(first.rows(), first.columns());
    BufferedImage picture =
        new BufferedImage(
            (first.columns() + step - 1) / step,
            (first.rows() + step - 1) / step,
            BufferedImage.TYPE_INT_RGB);
    for (int y = 0; y < picture.getHeight(); y++) {
      for (int x = 0; x < picture.getWidth(); x++) {
        int rgb = 0;
        for (int channel = 0; channel < 3; channel++) {
          double value = mean(planes.get(channel % planes.size()), y * step, x * step, step);
          double level = Math.max(0, Math.min(1, (value - levels[0]) / (levels[1] - levels[0])));
          rgb = rgb << 8 | (int) Math.round(255 * level);
        }
        picture.setRGB(x, y, rgb);
      }
    }
    return picture;
  }

  private static double mean(Dense plane, int top, int left, int step) {
    int width = plane.columns();
    int bottom = Math.min(top + step, plane.rows());
    int right = Math.min(left + step, width);
    double sum = 0;
    for (int row = top; row < bottom; row++) {
      for (int column = left; column < right; column++) {
        sum += plane.get(row * width + column);
      }
    }
    return sum / (bottom - top) / (right - left);
  }

  @Override
  public int width() {
    return Math.max(MIN_WIDTH, (int) (scale * picture.getWidth()));
  }

  @Override
  public void paint(Graphics2D graphics) {
    graphics.clipRect(0, 0, width(), HEIGHT);
    graphics.setFont(Theme.TITLE);
    graphics.setColor(Theme.INK);
    graphics.drawString(
        title, Math.max(0, (width() - graphics.getFontMetrics().stringWidth(title)) / 2), 21);
    int width = Math.max(1, (int) (scale * picture.getWidth()));
    int height = Math.max(1, (int) (scale * picture.getHeight()));
    graphics.setRenderingHint(
        RenderingHints.KEY_INTERPOLATION,
        scale > 2
            ? RenderingHints.VALUE_INTERPOLATION_NEAREST_NEIGHBOR
            : RenderingHints.VALUE_INTERPOLATION_BILINEAR);
    graphics.drawImage(
        picture,
        (width() - width) / 2,
        TITLE_HEIGHT + (HEIGHT - TITLE_HEIGHT - height) / 2,
        width,
        height,
        null);
  }
}
