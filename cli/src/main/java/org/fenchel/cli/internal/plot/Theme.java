package org.fenchel.cli.internal.plot;

import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Font;
import java.util.Locale;
import org.knowm.xchart.style.AxesChartStyler;

/** The look that all panels share. The colours stay apart for the colour-blind. */
final class Theme {
  static final Font TITLE = new Font(Font.SANS_SERIF, Font.BOLD, 14);
  static final Color INK = new Color(0x222222);
  static final Color BLUE = new Color(0x0072b2);
  static final Color ORANGE = new Color(0xd55e00);
  static final Color GREY = new Color(0x777777);
  static final Color RULE = new Color(0x999999);
  static final Color GRID = new Color(0xe8e8e8);

  static final Font TEXT = new Font(Font.SANS_SERIF, Font.PLAIN, 12);
  static final Font SMALL = new Font(Font.SANS_SERIF, Font.PLAIN, 11);

  /** Okabe and Ito's colours, then Tol's. */
  private static final int[] CLASSES = {
    0x0072b2, 0xd55e00, 0x009e73, 0xcc79a7, 0xe69f00, 0x56b4e9, 0x332288, 0x999933, 0x882255,
    0x666666
  };

  private Theme() {}

  static Color ofClass(int number) {
    return new Color(CLASSES[number % CLASSES.length]);
  }

  /** Returns the colour a share of the way from one to another. */
  static Color mix(Color from, Color to, double share) {
    return new Color(
        (int) Math.round(from.getRed() + share * (to.getRed() - from.getRed())),
        (int) Math.round(from.getGreen() + share * (to.getGreen() - from.getGreen())),
        (int) Math.round(from.getBlue() + share * (to.getBlue() - from.getBlue())));
  }

  /** Makes a chart of XChart look like the panels that are drawn here. */
  static void apply(AxesChartStyler styler) {
    styler.setChartBackgroundColor(Color.WHITE).setChartFontColor(INK).setChartTitleFont(TITLE);
    styler.setLegendFont(TEXT).setLegendBorderColor(Color.WHITE);
    styler.setAxisTitleFont(TEXT).setAxisTickLabelsFont(TEXT).setLocale(Locale.ROOT);
    styler.setChartTitlePadding(9).setPlotBorderColor(RULE);
    styler.setAxisTicksLineVisible(false).setAxisTickMarksColor(RULE).setPlotMargin(0);
    styler.setPlotGridVerticalLinesVisible(false).setPlotGridLinesColor(GRID);
    styler.setPlotGridLinesStroke(new BasicStroke(1));
  }
}
