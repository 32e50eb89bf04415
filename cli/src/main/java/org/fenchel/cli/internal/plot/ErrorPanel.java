package org.fenchel.cli.internal.plot;

import java.awt.Graphics2D;
import java.util.Map;
import java.util.TreeMap;

/** The error against a reference image at each check, in decibels. */
public final class ErrorPanel implements Panel {
  private static final int WIDTH = 420;

  /** Decibels have no place for zero. */
  private static final double FLOOR = 1e-32;

  private final Curves curves;

  /** Takes the NMSE by iteration. */
  public ErrorPanel(Map<Long, Double> errors) {
    Map<Long, Double> decibels = new TreeMap<>(errors);
    decibels.replaceAll(
        (iteration, error) -> 10 * Math.log10(Math.max(FLOOR, Math.min(error, 1 / FLOOR))));
    Axis axis =
        Axis.around("", decibels.values().stream().mapToDouble(Double::doubleValue).toArray());
    curves = new Curves("NMSE against the original, in dB", "iteration", WIDTH, axis, axis.ticks());
    curves.add("NMSE", decibels, Theme.BLUE, Marks.SOLID);
  }

  @Override
  public int width() {
    return WIDTH;
  }

  @Override
  public void paint(Graphics2D graphics) {
    curves.paint(graphics);
  }
}
