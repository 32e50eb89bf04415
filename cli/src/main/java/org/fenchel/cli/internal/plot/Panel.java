package org.fenchel.cli.internal.plot;

import java.awt.Graphics2D;

/** One part of a figure, {@link #HEIGHT} units tall. */
public interface Panel {
  int HEIGHT = 480;

  int width();

  /** Paints with the panel's top left corner at the origin. */
  void paint(Graphics2D graphics);
}
