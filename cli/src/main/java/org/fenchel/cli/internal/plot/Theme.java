package org.fenchel.cli.internal.plot;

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

  private Theme() {}

  static void apply(AxesChartStyler styler) {
    Font text = new Font(Font.SANS_SERIF, Font.PLAIN, 12);
    styler.setChartBackgroundColor(Color.WHITE).setChartFontColor(INK).setChartTitleFont(TITLE);
    styler.setLegendFont(text).setLegendBorderColor(Color.WHITE);
    styler.setAxisTitleFont(text).setAxisTickLabelsFont(text).setLocale(Locale.ROOT);
    styler.setPlotGridLinesColor(new Color(0xe4e4e4));
  }
}
