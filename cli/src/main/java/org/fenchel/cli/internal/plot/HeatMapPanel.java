package org.fenchel.cli.internal.plot;

import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Graphics2D;
import java.awt.Rectangle;
import java.awt.geom.Rectangle2D;
import java.util.Arrays;
import org.fenchel.cli.internal.Numbers;

/**
 * The scores of a grid over {@code C} and {@code γ}. Better is brighter, and the best is marked.
 */
public final class HeatMapPanel implements Panel {
  private static final int WIDTH = 680;
  private static final Rectangle AREA = new Rectangle(84, 52, 490, 380);
  private static final int BAR_STEPS = 38;

  /** Stops of the viridis scale (Smith and van der Walt, 2015). */
  private static final int[] SCALE = {0x440154, 0x3b528b, 0x21918c, 0x5ec962, 0xfde725};

  private final double[] costs;
  private final double[] gammas;
  private final double[][] scores;
  private final String name;
  private final double sign;
  private final double[] ranked;
  private int bestCost = -1;
  private int bestGamma = -1;

  /**
   * Takes {@code scores[i][j]} for {@code costs[i]} and {@code gammas[j]}, NaN where there is none.
   * Of equal scores the first is the best. For a kernel without {@code γ}, give one that is NaN.
   */
  public HeatMapPanel(
      double[] costs, double[] gammas, double[][] scores, String name, boolean higherIsBetter) {
    this.costs = costs.clone();
    this.gammas = gammas.clone();
    this.scores = Arrays.stream(scores).map(double[]::clone).toArray(double[][]::new);
    this.name = Lettering.tame(name, 40);
    this.sign = higherIsBetter ? 1 : -1;
    this.ranked =
        Arrays.stream(scores)
            .flatMapToDouble(Arrays::stream)
            .filter(Double::isFinite)
            .map(score -> sign * score)
            .sorted()
            .distinct()
            .toArray();
    for (int i = 0; i < costs.length; i++) {
      for (int j = 0; j < gammas.length; j++) {
        if (bestCost < 0 && ranked.length > 0 && sign * scores[i][j] == ranked[ranked.length - 1]) {
          bestCost = i;
          bestGamma = j;
        }
      }
    }
  }

  @Override
  public int width() {
    return WIDTH;
  }

  @Override
  public void paint(Graphics2D graphics) {
    double middle = AREA.getCenterX();
    Lettering.draw(graphics, "Cross-validated " + name, Theme.TITLE, Theme.INK, middle, 21, 0.5);
    for (int i = 0; i < costs.length; i++) {
      for (int j = 0; j < gammas.length; j++) {
        paintCell(graphics, cell(i, j), scores[i][j]);
      }
    }
    paintAxes(graphics);
    if (bestCost >= 0) {
      String best =
          "Best: "
              + Numbers.brief(scores[bestCost][bestGamma], 5)
              + " at C = "
              + Numbers.brief(costs[bestCost], 5)
              + (hasGamma() ? ", γ = " + Numbers.brief(gammas[bestGamma], 5) : "");
      Lettering.draw(graphics, best, Theme.TEXT, Theme.INK, middle, 40, 0.5);
      graphics.setColor(Color.WHITE);
      graphics.setStroke(new BasicStroke(5));
      graphics.draw(cell(bestCost, bestGamma));
      graphics.setColor(Theme.ORANGE);
      graphics.setStroke(new BasicStroke(3));
      graphics.draw(cell(bestCost, bestGamma));
      paintBar(graphics);
    }
  }

  private boolean hasGamma() {
    return !Double.isNaN(gammas[0]);
  }

  private Rectangle2D cell(int cost, int gamma) {
    double width = AREA.getWidth() / costs.length;
    double height = AREA.getHeight() / gammas.length;
    return new Rectangle2D.Double(
        AREA.x + cost * width + 0.5,
        AREA.getMaxY() - (gamma + 1) * height + 0.5,
        width - 1,
        height - 1);
  }

  /** Colours go by rank, since a few hopeless cells would make all the good ones look alike. */
  private void paintCell(Graphics2D graphics, Rectangle2D cell, double score) {
    boolean known = Double.isFinite(score);
    double share =
        ranked.length < 2 ? 1 : Arrays.binarySearch(ranked, sign * score) / (ranked.length - 1.0);
    graphics.setColor(known ? colour(share) : new Color(0xeeeeee));
    graphics.fill(cell);
    int digits = cell.getWidth() > 52 ? 4 : 3;
    String text = known ? Numbers.brief(score, digits) : "";
    if (known
        && cell.getHeight() > 14
        && Lettering.width(text, Theme.SMALL) < cell.getWidth() - 4) {
      Color ink = share > 0.55 ? Theme.INK : Color.WHITE;
      Lettering.draw(
          graphics, text, Theme.SMALL, ink, cell.getCenterX(), cell.getCenterY() + 4, 0.5);
    }
  }

  private static Color colour(double share) {
    double place = share * (SCALE.length - 1);
    int stop = Math.min((int) place, SCALE.length - 2);
    return Theme.mix(new Color(SCALE[stop]), new Color(SCALE[stop + 1]), place - stop);
  }

  private void paintAxes(Graphics2D graphics) {
    double widest = 0;
    for (double cost : costs) {
      widest = Math.max(widest, Lettering.width(label(cost), Theme.TEXT));
    }
    double bottom = AREA.getMaxY();
    for (int i = 0;
        i < costs.length;
        i += (int) Math.ceil((widest + 8) * costs.length / AREA.width)) {
      Lettering.draw(
          graphics,
          label(costs[i]),
          Theme.TEXT,
          Theme.INK,
          cell(i, 0).getCenterX(),
          bottom + 17,
          0.5);
    }
    Lettering.draw(graphics, "C", Theme.TEXT, Theme.INK, AREA.getCenterX(), bottom + 37, 0.5);
    if (hasGamma()) {
      for (int j = 0; j < gammas.length; j += (int) Math.ceil(16.0 * gammas.length / AREA.height)) {
        Lettering.draw(
            graphics,
            label(gammas[j]),
            Theme.TEXT,
            Theme.INK,
            AREA.x - 7,
            cell(0, j).getCenterY() + 4,
            1);
      }
      Lettering.draw(graphics, "γ", Theme.TEXT, Theme.INK, 6, AREA.getCenterY() + 4, 0);
    }
  }

  private static String label(double value) {
    return Numbers.brief(value, value >= 1000 && value < 1e7 ? 7 : 3);
  }

  private void paintBar(Graphics2D graphics) {
    int left = AREA.x + AREA.width + 18;
    int height = AREA.height / BAR_STEPS;
    for (int step = 0; step < BAR_STEPS; step++) {
      graphics.setColor(colour(1 - step / (BAR_STEPS - 1.0)));
      graphics.fillRect(left, AREA.y + step * height, 14, AREA.height - step * height);
    }
    int last = ranked.length - 1;
    int ticks = Math.min(4, last);
    for (int tick = 0; tick <= ticks; tick++) {
      int rank = ticks == 0 ? 0 : tick * last / ticks;
      double y = AREA.y + (last == 0 ? 0 : (AREA.height - 8.0) * (last - rank) / last) + 8;
      Lettering.draw(
          graphics, Numbers.brief(sign * ranked[rank], 4), Theme.SMALL, Theme.INK, left + 19, y, 0);
    }
  }
}
