package org.fenchel.cli.internal.plot;

import java.awt.Color;
import java.awt.Graphics2D;
import java.awt.Rectangle;
import java.awt.RenderingHints;
import java.awt.image.BufferedImage;
import java.util.Arrays;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.fenchel.svm.Samples;

/** A model's decision regions in a frame, found with a bounded amount of work. */
final class DecisionRegions {
  /** The operations that a picture may cost, unless even the coarsest costs more. */
  private static final double BUDGET = 4e9;

  private static final int PIXELS = 512;
  private static final double TINT = 0.17;

  private final Plane plane;
  private final Frame frame;
  private final double affordable;
  private final BufferedImage picture =
      new BufferedImage(PIXELS, PIXELS, BufferedImage.TYPE_INT_RGB);

  DecisionRegions(Plane plane, Frame frame, int supportVectors) {
    this.plane = plane;
    this.frame = frame;
    this.affordable = BUDGET / plane.price(supportVectors);
  }

  /** Returns the side of the grid of {@link #sample}. */
  int side() {
    return (int) Math.max(12, Math.min(129, Math.sqrt(affordable)));
  }

  /** Returns a model's values on a square grid, from the top left. */
  double[] sample(Function<Samples, double[]> model) {
    return at(model, IntStream.range(0, side() * side()).toArray(), side());
  }

  /** Returns a model's values at some nodes of a square grid. */
  double[] at(Function<Samples, double[]> model, int[] nodes, int side) {
    double[] x = new double[nodes.length];
    double[] y = new double[nodes.length];
    for (int k = 0; k < nodes.length; k++) {
      int row = nodes[k] / side;
      x[k] = frame.x().at(nodes[k] % side / (side - 1.0));
      y[k] = frame.y().at(1 - row / (side - 1.0));
    }
    return plane.evaluate(model, x, y);
  }

  /** Tints by the sign of sampled decision values, more faintly where they are within a band. */
  void shade(double[] values, Color positive, Color negative, double band) {
    int side = side();
    int[] tints = {
      tint(negative, TINT),
      tint(negative, TINT / 2.5),
      tint(positive, TINT / 2.5),
      tint(positive, TINT)
    };
    for (int row = 0; row < PIXELS; row++) {
      for (int column = 0; column < PIXELS; column++) {
        double x = (column + 0.5) / PIXELS * (side - 1);
        double y = (row + 0.5) / PIXELS * (side - 1);
        int node = ((int) y) * side + (int) x;
        double upper = values[node] + x % 1 * (values[node + 1] - values[node]);
        double lower =
            values[node + side] + x % 1 * (values[node + side + 1] - values[node + side]);
        double value = upper + y % 1 * (lower - upper);
        picture.setRGB(
            column, row, tints[value > band ? 3 : value > 0 ? 2 : value > -band ? 1 : 0]);
      }
    }
  }

  /** Tints by the class predicted, whose number is its place in the sorted labels. */
  void classify(Function<Samples, double[]> predict, double[] labels) {
    int side = PIXELS + 1;
    double[] found = new double[side * side];
    int step = affordable > 20_000 ? 8 : affordable > 3000 ? 16 : 32;
    double left = affordable;
    // Each round halves the cells, and asks the model only in those whose corners differ.
    for (boolean first = true; step >= 1; step /= 2, first = false) {
      IntStream.Builder open = IntStream.builder();
      for (int row = 0; row < side; row += step) {
        for (int column = 0; column < side; column += step) {
          if (first || !inherit(found, row, column, step)) {
            open.add(row * side + column);
          }
        }
      }
      int[] nodes = open.build().toArray();
      left -= nodes.length;
      if (first || left >= 0) {
        double[] predicted = at(predict, nodes, side);
        for (int k = 0; k < nodes.length; k++) {
          found[nodes[k]] = predicted[k];
        }
      }
    }
    for (int row = 0; row < PIXELS; row++) {
      for (int column = 0; column < PIXELS; column++) {
        int node = row * side + column;
        int group = Arrays.binarySearch(labels, found[node] + 0.0);
        boolean border = found[node] != found[node + 1] || found[node] != found[node + side];
        Color colour = group < 0 ? Color.WHITE : Theme.ofClass(group);
        picture.setRGB(column, row, border ? Theme.GREY.getRGB() : tint(colour, TINT));
      }
    }
  }

  /** Copies a node's label from the grid twice as coarse, and returns whether its corners agree. */
  private static boolean inherit(double[] found, int row, int column, int step) {
    int side = PIXELS + 1;
    int node = row * side + column;
    int across = column % (2 * step);
    int down = row % (2 * step) * side;
    double a = found[node - down - across];
    double b = found[node - down + across];
    double c = found[node + down - across];
    double d = found[node + down + across];
    found[node] = a != b && b == c && c == d ? d : a;
    return a == b && b == c && c == d;
  }

  private static int tint(Color colour, double strength) {
    return Theme.mix(Color.WHITE, colour, strength).getRGB();
  }

  void paint(Graphics2D graphics) {
    Rectangle area = frame.area();
    graphics.setRenderingHint(
        RenderingHints.KEY_INTERPOLATION, RenderingHints.VALUE_INTERPOLATION_BILINEAR);
    graphics.drawImage(picture, area.x, area.y, area.width, area.height, null);
  }
}
