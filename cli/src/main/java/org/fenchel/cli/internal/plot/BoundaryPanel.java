package org.fenchel.cli.internal.plot;

import java.awt.Color;
import java.awt.Graphics2D;
import java.awt.Rectangle;
import java.awt.geom.Path2D;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.IntFunction;
import org.fenchel.cli.internal.Numbers;
import org.fenchel.data.internal.FeatureSlots;
import org.fenchel.solver.Options;
import org.fenchel.svm.Dataset;
import org.fenchel.svm.Samples;
import org.jspecify.annotations.Nullable;

/**
 * Training points with what a model makes of them: the decision regions, boundary and margins of a
 * classifier, or the fit and tube of a regression. Support vectors are ringed.
 *
 * <p>The factories evaluate the model, and keep no hold on it. Its functions get sparse points with
 * the data's feature indices.
 */
public final class BoundaryPanel implements Panel {
  private static final int WIDTH = 600;
  private static final int MOST_NAMED = 20;
  private static final int CURVE_POINTS = 300;

  /** Axes whose spans are within this factor of true proportions are given those. */
  private static final double MOST_STRETCH = 2.5;

  private final String title;
  private final int[] shown;
  private final BitSet support;
  private final Legend legend = new Legend(WIDTH);
  private final List<String> notes = new ArrayList<>();
  private final List<Consumer<Graphics2D>> below = new ArrayList<>();
  private final List<Consumer<Graphics2D>> above = new ArrayList<>();
  private Map<Double, String> ticks = Map.of();
  private Frame frame = new Frame(new Rectangle(), Axis.around(""), Axis.around(""));
  private Scatter scatter = new Scatter(new double[0], new double[0], new int[0], new BitSet());

  private BoundaryPanel(String title, int[] groups, int[] supportRows) {
    this.title = title;
    this.shown = Scatter.thin(groups, supportRows);
    this.support = Scatter.among(shown, supportRows);
    if (shown.length < groups.length) {
      notes.add(
          String.format(
              Locale.ROOT, "A sample of %,d of the %,d points", shown.length, groups.length));
    }
    if (supportRows.length > 0) {
      legend.addRing(String.format(Locale.ROOT, "support vectors (%,d)", supportRows.length));
    }
  }

  /**
   * Shows a classifier.
   *
   * @param names the name of the class with each label
   * @param decision for two classes the decision value, of either sign, if the model has one
   */
  public static BoundaryPanel classes(
      Dataset data,
      IntFunction<String> names,
      int[] supportRows,
      Function<Samples, double[]> predict,
      @Nullable Function<Samples, double[]> decision,
      Options options) {
    double[] rowLabels = Arrays.stream(data.labels()).map(label -> label + 0.0).toArray();
    double[] labels = Arrays.stream(rowLabels).sorted().distinct().toArray();
    int[] groups = new int[rowLabels.length];
    Arrays.setAll(groups, row -> Arrays.binarySearch(labels, rowLabels[row]));
    Function<Samples, double[]> signed = labels.length == 2 ? decision : null;
    BoundaryPanel panel =
        new BoundaryPanel(
            signed != null ? "Decision boundary" : "Decision regions", groups, supportRows);
    List<String> named = new ArrayList<>();
    for (int group = 0; group < Math.min(labels.length, MOST_NAMED); group++) {
      named.add(Lettering.tame(names.apply((int) labels[group]), 20));
      panel.legend.addPoint(named.get(group), group);
    }
    if (labels.length > MOST_NAMED) {
      panel.legend.add("and " + (labels.length - MOST_NAMED) + " more", graphics -> {});
    }
    if (signed != null) {
      panel.legend.addLine("boundary", Marks.SOLID);
      panel.legend.addLine("margins", Marks.DASHED);
    }
    int[] shownGroups = Arrays.stream(panel.shown).map(row -> groups[row]).toArray();
    DecisionRegions regions =
        panel.lay(data.samples(), shownGroups, named, supportRows.length, options);
    if (signed == null) {
      regions.classify(predict, labels);
      return panel;
    }
    double[] values = regions.sample(signed);
    int surest = 0;
    for (int node = 0; node < values.length; node++) {
      surest = Math.abs(values[node]) > Math.abs(values[surest]) ? node : surest;
    }
    boolean first = regions.at(predict, new int[] {surest}, regions.side())[0] == labels[0];
    int positive = first == (values[surest] > 0) ? 0 : 1;
    regions.shade(values, Theme.ofClass(positive), Theme.ofClass(1 - positive), 1);
    panel.trace(values, regions.side(), -1, 1, 0);
    return panel;
  }

  /** Shows a one-class model, whose decision value is positive inside. Labels play no part. */
  public static BoundaryPanel oneClass(
      Dataset data, int[] supportRows, Function<Samples, double[]> decision, Options options) {
    Samples samples = data.samples();
    BoundaryPanel panel =
        new BoundaryPanel("One-class boundary", new int[samples.count()], supportRows);
    panel.legend.addPoint("inside", 0);
    panel.legend.addPoint("outside", 1);
    panel.legend.addLine("boundary", Marks.SOLID);
    int[] groups =
        Arrays.stream(decision.apply(samples.select(panel.shown)))
            .mapToInt(value -> value > 0 ? 0 : 1)
            .toArray();
    DecisionRegions regions =
        panel.lay(samples, groups, List.of("inside", "outside"), supportRows.length, options);
    double[] values = regions.sample(decision);
    regions.shade(values, Theme.ofClass(0), Color.WHITE, 0);
    panel.trace(values, regions.side(), 0);
    return panel;
  }

  /**
   * Shows a regression: the target against the one feature, or with more against the prediction.
   *
   * @param epsilon the half-width of the tube, or 0 for none
   */
  public static BoundaryPanel regression(
      Dataset data,
      int[] supportRows,
      Function<Samples, double[]> predict,
      double epsilon,
      Options options) {
    Samples samples = data.samples();
    BoundaryPanel panel = new BoundaryPanel("Fit", new int[samples.count()], supportRows);
    double[] labels = data.labels();
    double[] targets = Arrays.stream(panel.shown).mapToDouble(row -> labels[row]).toArray();
    Plane line = new FeatureSlots(samples).count() == 1 ? new Plane(samples, options) : null;
    double[] x =
        line != null
            ? line.coordinates(samples, panel.shown, 0)
            : predict.apply(samples.select(panel.shown));
    Axis across =
        line != null ? Axis.around(line.name(0), x) : Axis.around("prediction", x, targets);
    double[] along = new double[line != null ? CURVE_POINTS : 2];
    Arrays.setAll(along, k -> across.at(k / (along.length - 1.0)));
    double[] fit = line != null ? line.evaluate(predict, along, new double[along.length]) : along;
    panel.legend.addPoint("points", 0);
    panel.legend.addLine(line != null ? "fit" : "exact fit", Marks.SOLID);
    if (epsilon > 0) {
      panel.legend.addLine("tube, ε = " + Numbers.brief(epsilon, 3), Marks.DASHED);
    }
    Axis up = Axis.around("target", targets, line != null ? fit : x);
    panel.place(across, up, up.ticks());
    panel.scatter = new Scatter(x, targets, new int[x.length], panel.support);
    panel.addTube(along, fit, epsilon);
    return panel;
  }

  private void addTube(double[] x, double[] fit, double epsilon) {
    Path2D curve = new Path2D.Double();
    Path2D edges = new Path2D.Double();
    Path2D tube = new Path2D.Double();
    // A tube far wider than the frame would be dashed for ever.
    double width = Math.min(epsilon, 2 * frame.y().span());
    for (int k = 0; k < x.length; k++) {
      extend(curve, k == 0, x[k], fit[k]);
      extend(edges, k == 0, x[k], fit[k] + width);
      extend(tube, k == 0, x[k], fit[k] + width);
    }
    for (int k = x.length - 1; k >= 0; k--) {
      extend(edges, k == x.length - 1, x[k], fit[k] - width);
      extend(tube, false, x[k], fit[k] - width);
    }
    if (epsilon > 0) {
      below.add(
          graphics -> {
            graphics.setColor(Theme.mix(Color.WHITE, Theme.ORANGE, 0.15));
            graphics.fill(tube);
          });
      above.add(graphics -> Marks.line(graphics, edges, Marks.DASHED));
    }
    above.add(graphics -> Marks.line(graphics, curve, Marks.SOLID));
  }

  private void extend(Path2D path, boolean anew, double x, double y) {
    if (anew) {
      path.moveTo(frame.left(x), frame.top(y));
    } else {
      path.lineTo(frame.left(x), frame.top(y));
    }
  }

  /** Lays the points out on their plane, and returns the regions that will lie under them. */
  private DecisionRegions lay(
      Samples samples, int[] groups, List<String> names, int supportVectors, Options options) {
    Plane plane = new Plane(samples, options);
    double[] x = plane.coordinates(samples, shown, 0);
    double[] y = plane.coordinates(samples, shown, 1);
    Axis across = Axis.around(plane.name(0), x);
    if (plane.features() > 2) {
      notes.add(
          String.format(
              Locale.ROOT,
              "%,d features on two components; the model is shown on that plane through the mean",
              plane.features()));
    }
    if (plane.features() < 2) {
      // Each class gets a lane, in which its points are spread so that they can be seen.
      Random random = new Random(1);
      Arrays.setAll(y, i -> groups[i] + 0.6 * (random.nextDouble() - 0.5));
      Map<Double, String> lanes = new LinkedHashMap<>();
      for (int group = 0; group < names.size(); group++) {
        lanes.put((double) group, names.get(group));
      }
      int count = Math.max(names.size(), Arrays.stream(groups).max().orElse(0) + 1);
      place(across, new Axis("class", -0.5, count - 0.5), count > names.size() ? Map.of() : lanes);
    } else {
      Axis up = Axis.around(plane.name(1), y);
      place(across, up, up.ticks());
      double aspect = frame.area().getWidth() / frame.area().getHeight();
      if (Math.abs(Math.log(across.span() / up.span() / aspect)) < Math.log(MOST_STRETCH)) {
        Axis taller = up.widenedTo(across.span() / aspect);
        frame = new Frame(frame.area(), across.widenedTo(up.span() * aspect), taller);
        ticks = taller.ticks();
      }
    }
    scatter = new Scatter(x, y, groups, support);
    DecisionRegions regions = new DecisionRegions(plane, frame, supportVectors);
    below.add(regions::paint);
    return regions;
  }

  /** Gives the frame the room that the notes, the legend and the labels leave. */
  private void place(Axis across, Axis up, Map<Double, String> labels) {
    double widest = 32;
    for (String label : labels.values()) {
      widest = Math.max(widest, Lettering.width(label, Theme.TEXT));
    }
    int left = 30 + (int) widest;
    int top = 34 + 14 * notes.size();
    Rectangle area =
        new Rectangle(left, top, WIDTH - 16 - left, HEIGHT - legend.height() - 44 - top);
    frame = new Frame(area, across, up);
    ticks = labels;
  }

  private void trace(double[] values, int side, double... levels) {
    for (double level : levels) {
      Path2D lines = Contours.at(level, values, side, frame.area());
      if (lines.getCurrentPoint() != null) {
        above.add(graphics -> Marks.line(graphics, lines, level == 0 ? Marks.SOLID : Marks.DASHED));
      }
    }
  }

  @Override
  public int width() {
    return WIDTH;
  }

  @Override
  public void paint(Graphics2D graphics) {
    double middle = frame.area().getCenterX();
    Lettering.draw(graphics, title, Theme.TITLE, Theme.INK, middle, 21, 0.5);
    for (int i = 0; i < notes.size(); i++) {
      Lettering.draw(graphics, notes.get(i), Theme.SMALL, Theme.GREY, middle, 38 + 14 * i, 0.5);
    }
    Graphics2D clipped = Marks.within(graphics, frame.area());
    below.forEach(layer -> layer.accept(clipped));
    // The points are all inside, and a clip would be repeated for each in an SVG file.
    scatter.paint(graphics, frame);
    above.forEach(layer -> layer.accept(clipped));
    clipped.dispose();
    frame.paint(graphics, ticks);
    legend.paint(graphics);
  }
}
