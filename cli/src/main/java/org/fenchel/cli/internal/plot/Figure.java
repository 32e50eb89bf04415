package org.fenchel.cli.internal.plot;

import java.awt.AWTError;
import java.awt.Color;
import java.awt.Graphics2D;
import java.awt.RenderingHints;
import java.awt.font.FontRenderContext;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import javax.imageio.ImageIO;
import javax.imageio.stream.ImageOutputStream;
import javax.imageio.stream.MemoryCacheImageOutputStream;
import org.fenchel.io.InputException;
import org.fenchel.io.OutputFile;

/** Panels side by side. */
public final class Figure {
  private static final int MARGIN = 12;
  private static final double PNG_SCALE = 1.25;

  private final List<Panel> panels;

  public Figure(Panel... panels) {
    this.panels = List.of(panels);
  }

  /** Finds out, before a long solve, whether a plot of this name can be drawn here. */
  public static void checkDrawable(Path file) throws InputException {
    if (!hasExtension(file, ".png") && !hasExtension(file, ".svg")) {
      throw new InputException(file, "a plot's name ends in .png or .svg.");
    }
    try {
      Theme.TITLE.getStringBounds("x", new FontRenderContext(null, true, true));
    } catch (LinkageError | InternalError | AWTError | RuntimeException e) {
      throw new InputException(
          file,
          "this Java cannot draw text. Install fontconfig and a font (Debian: fontconfig, fonts-dejavu-core).");
    }
  }

  private static boolean hasExtension(Path file, String extension) {
    return file.toString().toLowerCase(Locale.ROOT).endsWith(extension);
  }

  /** Writes the figure in the format of the file's extension. */
  public void write(OutputFile file) throws IOException {
    int width = MARGIN;
    for (Panel panel : panels) {
      width += panel.width() + MARGIN;
    }
    int height = Panel.HEIGHT + 2 * MARGIN;
    if (hasExtension(file.path(), ".svg")) {
      SvgCanvas canvas = new SvgCanvas(width, height);
      paint(canvas.graphics(), width, height);
      canvas.write(file.stream());
    } else {
      BufferedImage picture =
          new BufferedImage(
              (int) (width * PNG_SCALE), (int) (height * PNG_SCALE), BufferedImage.TYPE_INT_RGB);
      Graphics2D graphics = picture.createGraphics();
      graphics.scale(PNG_SCALE, PNG_SCALE);
      paint(graphics, width, height);
      writePng(picture, file.stream());
    }
  }

  static void writePng(BufferedImage picture, OutputStream out) throws IOException {
    try (ImageOutputStream stream = new MemoryCacheImageOutputStream(out)) {
      ImageIO.write(picture, "png", stream);
    }
  }

  private void paint(Graphics2D graphics, int width, int height) {
    graphics.setColor(Color.WHITE);
    graphics.fillRect(0, 0, width, height);
    graphics.setRenderingHint(RenderingHints.KEY_ANTIALIASING, RenderingHints.VALUE_ANTIALIAS_ON);
    graphics.setRenderingHint(
        RenderingHints.KEY_TEXT_ANTIALIASING, RenderingHints.VALUE_TEXT_ANTIALIAS_ON);
    int left = MARGIN;
    for (Panel panel : panels) {
      Graphics2D own = (Graphics2D) graphics.create();
      own.translate(left, MARGIN);
      panel.paint(own);
      own.dispose();
      left += panel.width() + MARGIN;
    }
  }
}
