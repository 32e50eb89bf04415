package org.fenchel.cli.internal.plot;

import java.awt.Dimension;
import java.awt.Graphics2D;
import java.awt.image.BufferedImage;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.Base64;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.parsers.ParserConfigurationException;
import javax.xml.transform.TransformerException;
import javax.xml.transform.TransformerFactory;
import javax.xml.transform.dom.DOMSource;
import javax.xml.transform.stream.StreamResult;
import org.apache.batik.svggen.DefaultImageHandler;
import org.apache.batik.svggen.SVGGeneratorContext;
import org.apache.batik.svggen.SVGGraphics2D;
import org.w3c.dom.Element;

/** A drawing surface that becomes one self-contained SVG file. Text is escaped as XML. */
final class SvgCanvas {
  private final SVGGraphics2D graphics;

  SvgCanvas(int width, int height) {
    try {
      SVGGeneratorContext context =
          SVGGeneratorContext.createDefault(
              DocumentBuilderFactory.newDefaultInstance().newDocumentBuilder().newDocument());
      context.setComment(null);
      context.setImageHandler(new EmbeddedPng());
      graphics = new SVGGraphics2D(context, false);
      graphics.setSVGCanvasSize(new Dimension(width, height));
    } catch (ParserConfigurationException e) {
      throw new IllegalStateException("The JDK's own XML support is missing.", e);
    }
  }

  Graphics2D graphics() {
    return graphics;
  }

  /** Batik's own writer adds a DOCTYPE, which sends XML parsers to the network. */
  void write(OutputStream out) throws IOException {
    try {
      TransformerFactory.newDefaultInstance()
          .newTransformer()
          .transform(new DOMSource(graphics.getRoot()), new StreamResult(out));
    } catch (TransformerException e) {
      throw new IOException(e.getMessage(), e);
    }
  }

  /** Embeds pictures with ImageIO, which saves depending on Batik's codecs. */
  private static final class EmbeddedPng extends DefaultImageHandler {
    @Override
    protected void handleHREF(java.awt.Image image, Element element, SVGGeneratorContext context) {
      ByteArrayOutputStream png = new ByteArrayOutputStream();
      try {
        Figure.writePng((BufferedImage) image, png);
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
      String address =
          "data:image/png;base64," + Base64.getEncoder().encodeToString(png.toByteArray());
      element.setAttributeNS(XLINK_NAMESPACE_URI, "xlink:href", address);
    }
  }
}
