package org.fenchel.cli.internal.plot;

import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Graphics2D;
import java.awt.geom.Line2D;
import java.awt.geom.Rectangle2D;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.fenchel.cli.internal.Excerpts;
import org.fenchel.cli.internal.Numbers;

/** Named numbers as bars: a few in their own order, and of many the largest. */
final class NamedBars implements Panel {
  static final int MOST_BARS = 26;

  private static final int WIDTH = 420;
  private static final int TOP = 34;
  private static final int ROOM_FOR_NUMBER = 74;

  private final String title;
  private final String[] labels;
  private final double[] shown;

  NamedBars(String subject, List<String> names, double[] values) {
    boolean all = values.length <= MOST_BARS;
    int[] places =
        all ? IntStream.range(0, values.length).toArray() : Excerpts.largest(values, MOST_BARS);
    String share = places.length < MOST_BARS ? " non-zero of " : " largest of ";
    title = all ? subject : subject + " (" + places.length + share + values.length + ")";
    labels =
        Arrays.stream(places)
            .mapToObj(j -> Lettering.tame(names.get(j), 22))
            .toArray(String[]::new);
    shown = Arrays.stream(places).mapToDouble(j -> values[j]).toArray();
  }

  @Override
  public int width() {
    return WIDTH;
  }

  @Override
  public void paint(Graphics2D graphics) {
    boolean fits = Lettering.width(title, Theme.TITLE) <= WIDTH;
    Lettering.draw(
        graphics,
        title,
        fits ? Theme.TITLE : Theme.TITLE.deriveFont(12f),
        Theme.INK,
        WIDTH / 2.0,
        21,
        0.5);
    double margin =
        Arrays.stream(labels)
            .mapToDouble(label -> Lettering.width(label, Theme.TEXT))
            .max()
            .orElse(0);
    double low = Math.min(0, Arrays.stream(shown).min().orElse(0));
    double high = Math.max(0, Arrays.stream(shown).max().orElse(0));
    Axis axis = new Axis("", low, high > low ? high : 1);
    double room = Math.max(20, WIDTH - margin - 12 - ROOM_FOR_NUMBER);
    double zero = Math.rint(margin + 12 + room * axis.shareOf(0));
    double pitch = Math.min(40, (HEIGHT - TOP - 6.0) / Math.max(1, shown.length));
    for (int k = 0; k < shown.length; k++) {
      double middle = TOP + (k + 0.5) * pitch;
      double length = Frame.rounded(room * Math.abs(shown[k]) / axis.span());
      double start = shown[k] < 0 ? zero - length : zero;
      graphics.setColor(shown[k] < 0 ? Theme.ORANGE : Theme.BLUE);
      graphics.fill(new Rectangle2D.Double(start, middle - 0.36 * pitch, length, 0.72 * pitch));
      // An interior point's zeros are tiny numbers, which should not draw the eye.
      Color ink = Math.abs(shown[k]) > 1e-6 * axis.span() ? Theme.INK : Theme.GREY;
      Lettering.draw(graphics, labels[k], Theme.TEXT, ink, margin + 2, middle + 4, 1);
      String number = Numbers.brief(shown[k], ink.equals(Theme.INK) ? 4 : 1).replace('-', '−');
      Lettering.draw(graphics, number, Theme.TEXT, ink, start + length + 6, middle + 4, 0);
    }
    graphics.setColor(Theme.GREY);
    graphics.setStroke(new BasicStroke(1));
    graphics.draw(new Line2D.Double(zero, TOP, zero, TOP + pitch * shown.length));
  }
}
