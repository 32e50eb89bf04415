package org.fenchel.bench.report;

import java.math.BigDecimal;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.OptionalDouble;
import java.util.stream.DoubleStream;

/** A table's ratios on a logarithmic axis, as bars that go left from 1× or right. */
final class Chart {
  private static final int FEWEST_ROWS = 4;
  private static final int WIDTH = 860;
  private static final int LEFT = 470;
  private static final int RIGHT = WIDTH - 24;
  private static final int TOP = 36;
  private static final int BAR = 6;
  private static final List<String> COLOURS =
      List.of("#0072b2", "#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#d55e00");

  private final List<String> columns;
  private final List<Row> rows;
  private final int pitch;
  private final double low;
  private final double high;
  private final StringBuilder svg = new StringBuilder();

  Chart(ResultTable table) {
    columns = table.columns();
    rows = table.rows().stream().filter(row -> ratios(row).findAny().isPresent()).toList();
    pitch = Math.max(20, BAR * columns.size() + 8);
    DoubleSummaryStatistics all =
        rows.stream()
            .flatMapToDouble(row -> DoubleStream.concat(ratios(row), row.target().stream()))
            .summaryStatistics();
    low = Math.min(all.getMin(), 1) / 1.2;
    high = Math.max(all.getMax(), 1) * 1.2;
  }

  private DoubleStream ratios(Row row) {
    return columns.stream().flatMapToDouble(column -> row.ratio(column).stream());
  }

  boolean isWorthDrawing() {
    return rows.size() >= FEWEST_ROWS;
  }

  String svg() {
    int bottom = TOP + pitch * rows.size();
    svg.setLength(0);
    add(
        "<svg xmlns='http://www.w3.org/2000/svg' width='%d' height='%d' font-family='sans-serif' font-size='12'>",
        WIDTH, bottom + 26);
    box(0, 0, WIDTH, bottom + 26, "#fff");
    legend();
    axis(bottom);
    for (int r = 0; r < rows.size(); r++) {
      row(rows.get(r), TOP + r * pitch);
    }
    return svg.append("</svg>\n").toString();
  }

  private void legend() {
    int left = RIGHT - 70 - 125 * columns.size();
    for (int c = 0; c < columns.size(); c++, left += 125) {
      box(left, 11, 12, 10, COLOURS.get(c % COLOURS.size()));
      text(left + 17, 20, "start", columns.get(c));
    }
    box(left, 9, 2, 14, "#000");
    text(left + 8, 20, "start", "target");
  }

  private void axis(int bottom) {
    int[] multiples = high / low > 100 ? new int[] {1} : new int[] {1, 2, 5};
    for (int power = (int) Math.floor(Math.log10(low)); power <= Math.log10(high); power++) {
      for (int multiple : multiples) {
        BigDecimal tick = BigDecimal.valueOf(multiple, -power);
        if (tick.doubleValue() >= low && tick.doubleValue() <= high) {
          double x = x(tick.doubleValue());
          box(x, TOP, 1, bottom - TOP, power == 0 && multiple == 1 ? "#666" : "#ddd");
          text(x, bottom + 16, "middle", tick.toPlainString() + "×");
        }
      }
    }
  }

  private void row(Row row, int top) {
    // The same work may be held against several things, whose first words tell them apart.
    boolean twice = rows.stream().filter(other -> other.work().equals(row.work())).count() > 1;
    String label = row.work() + (twice ? " / " + row.baseline().split("[,:]", 2)[0] : "");
    text(LEFT - 10, top + pitch / 2 + 4, "end", label.replace("`", ""));
    int y = top + (pitch - BAR * columns.size()) / 2;
    for (int c = 0; c < columns.size(); c++, y += BAR) {
      OptionalDouble ratio = row.ratio(columns.get(c));
      if (ratio.isPresent()) {
        double end = x(ratio.getAsDouble());
        box(
            Math.min(end, x(1)),
            y,
            Math.max(1, Math.abs(end - x(1))),
            BAR - 1,
            COLOURS.get(c % COLOURS.size()));
      }
    }
    row.target().ifPresent(target -> box(x(target) - 1, top + 2, 2, pitch - 4, "#000"));
  }

  private double x(double ratio) {
    return LEFT + (RIGHT - LEFT) * Math.log(ratio / low) / Math.log(high / low);
  }

  private void box(double x, int y, double width, int height, String colour) {
    add("<rect x='%.1f' y='%d' width='%.1f' height='%d' fill='%s'/>", x, y, width, height, colour);
  }

  private void text(double x, int y, String anchor, String text) {
    String escaped = text.replace("&", "&amp;").replace("<", "&lt;");
    add("<text x='%.1f' y='%d' text-anchor='%s'>%s</text>", x, y, anchor, escaped);
  }

  @SuppressWarnings("AnnotateFormatMethod") // The annotation would be a dependency.
  private void add(String format, Object... values) {
    svg.append(String.format(Locale.ROOT, format, values)).append('\n');
  }
}
