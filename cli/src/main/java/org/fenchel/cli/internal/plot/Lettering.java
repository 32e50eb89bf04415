package org.fenchel.cli.internal.plot;

import java.awt.Color;
import java.awt.Font;
import java.awt.Graphics2D;
import java.awt.font.FontRenderContext;

/** Text in a picture. */
final class Lettering {
  private static final FontRenderContext CONTEXT = new FontRenderContext(null, true, true);

  private Lettering() {}

  /** Returns a user's text cut to a length, and without the characters that XML cannot hold. */
  static String tame(String text, int most) {
    StringBuilder tamed = new StringBuilder();
    int[] points = text.codePoints().toArray();
    for (int i = 0; i < Math.min(points.length, most); i++) {
      int c = i == most - 1 && points.length > most ? '…' : points[i];
      boolean banned =
          Character.isISOControl(c)
              || Character.getType(c) == Character.SURROGATE
              || (c | 1) == 0xffff;
      tamed.appendCodePoint(banned ? '?' : c);
    }
    return tamed.toString();
  }

  static double width(String text, Font font) {
    return font.getStringBounds(text, CONTEXT).getWidth();
  }

  /**
   * Draws on the baseline {@code y}, with the share {@code anchor} of the text left of {@code x}.
   */
  static void draw(
      Graphics2D graphics,
      String text,
      Font font,
      Color colour,
      double x,
      double y,
      double anchor) {
    graphics.setFont(font);
    graphics.setColor(colour);
    graphics.drawString(
        text, (float) Math.rint(x - anchor * width(text, font)), (float) Math.rint(y));
  }

  /** Draws text that reads upwards, centred on {@code y}. */
  static void drawUpwards(Graphics2D graphics, String text, double x, double y) {
    Graphics2D turned = (Graphics2D) graphics.create();
    turned.translate(x, y);
    turned.rotate(-Math.PI / 2);
    draw(turned, text, Theme.TEXT, Theme.INK, 0, 0, 0.5);
    turned.dispose();
  }
}
