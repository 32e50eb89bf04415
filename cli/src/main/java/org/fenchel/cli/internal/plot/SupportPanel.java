package org.fenchel.cli.internal.plot;

import java.awt.Graphics2D;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.fenchel.svm.SvmModel;
import org.knowm.xchart.CategoryChart;

/** The number of support vectors in each class of a model. */
public final class SupportPanel implements Panel {
  private static final int WIDTH = 480;

  private final CategoryChart chart = new CategoryChart(WIDTH, HEIGHT);

  public SupportPanel(SvmModel model) {
    chart.setTitle("Support vectors");
    chart.setXAxisTitle("class");
    Theme.apply(chart.getStyler());
    chart.getStyler().setYAxisMin(0.0).setYAxisDecimalPattern("0.#").setLegendVisible(false);
    int[] labels = model.labels();
    int[] counts = model.supportCounts();
    Map<Integer, Integer> byLabel = new TreeMap<>();
    for (int c = 0; c < labels.length; c++) {
      byLabel.put(labels[c], counts[c]);
    }
    List<String> names = byLabel.keySet().stream().map(String::valueOf).toList();
    chart
        .addSeries("support vectors", names, List.copyOf(byLabel.values()))
        .setFillColor(Theme.BLUE);
  }

  @Override
  public int width() {
    return WIDTH;
  }

  @Override
  public void paint(Graphics2D graphics) {
    chart.paint(graphics, WIDTH, HEIGHT);
  }
}
