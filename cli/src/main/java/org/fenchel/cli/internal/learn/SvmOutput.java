package org.fenchel.cli.internal.learn;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import org.fenchel.cli.internal.Goal;
import org.fenchel.cli.internal.Report;
import org.fenchel.cli.internal.SolveRun;
import org.fenchel.cli.internal.plot.BoundaryPanel;
import org.fenchel.cli.internal.plot.ConvergencePanel;
import org.fenchel.cli.internal.plot.CostPanel;
import org.fenchel.cli.internal.plot.Figure;
import org.fenchel.cli.internal.plot.Panel;
import org.fenchel.cli.internal.plot.SupportPanel;
import org.fenchel.io.data.TrainingData;
import org.fenchel.io.libsvm.LibsvmModels;
import org.fenchel.solver.Options;
import org.fenchel.solver.Result;
import org.fenchel.svm.Dataset;
import org.fenchel.svm.Predictor;
import org.fenchel.svm.Samples;
import org.fenchel.svm.SvmKernel;
import org.fenchel.svm.SvmModel;
import org.fenchel.svm.SvmType;

/** What the {@code svm} commands write, draw and say of a trained model. */
record SvmOutput(SvmModel model, TrainingData training, Options options) {
  /** Returns the model as a file to write. */
  SolveRun.Product file(Path target) {
    return outputs ->
        LibsvmModels.write(
            model, training.encoding(), outputs.create(target).stream(), options.threads());
  }

  Report describe(Report report, Path target) {
    int vectors = model.supportVectors().rows();
    int classes = model.labels().length;
    String ofClasses = classes == 1 ? " of 1 class" : " of " + classes + " classes";
    return describeClasses(report)
        .field("support_vectors", vectors)
        .field("model", target.toString())
        .line(
            target
                + ": "
                + vectors
                + " support vectors among "
                + training.dataset().samples().count()
                + " points"
                + (model.type().isClassifier() ? ofClasses : "")
                + ".");
  }

  Report describeClasses(Report report) {
    report.field("labels", model.labels());
    if (!training.encoding().classNames().isEmpty() && model.type().isClassifier()) {
      List<String> names = new ArrayList<>();
      for (int label : model.labels()) {
        names.add(training.encoding().nameOf(label));
      }
      report.field("classes", names);
    }
    return report;
  }

  /** Returns the model among its points, beside the curves of its training. */
  Figure figure(Result<?> result, Goal goal, SvmFlags flags) {
    List<Panel> panels = new ArrayList<>();
    if (model.kernel().type() != SvmKernel.Type.PRECOMPUTED || model.type().isRegression()) {
      panels.add(points(flags));
    } else if (model.type().isClassifier()) {
      panels.add(new SupportPanel(model));
    }
    // The cost panel's axis starts at 0, and the objectives of the other types are negative.
    if (model.type().hasCost() && model.rho().length == 1 && result.history().get(0).parts() == 1) {
      panels.add(new CostPanel(result.history()));
    }
    panels.add(new ConvergencePanel(result.history(), goal));
    return new Figure(panels.toArray(new Panel[0]));
  }

  private Panel points(SvmFlags flags) {
    Dataset data = training.dataset();
    int[] support = model.supportRows();
    try (Predictor predictor = model.predictor(options)) {
      Function<Samples, double[]> decision = points -> first(predictor.decisionValues(points));
      if (model.type().isRegression()) {
        double tube = flags.hasLandmarks() ? flags.tube() : tube(predictor);
        return BoundaryPanel.regression(data, support, decision, tube, options);
      }

      return model.type() == SvmType.ONE_CLASS
          ? BoundaryPanel.oneClass(data, support, decision, options)
          : BoundaryPanel.classes(
              data, training.encoding()::nameOf, support, predictor::predict, decision, options);
    }
  }

  private static double[] first(double[][] decisions) {
    double[] values = new double[decisions.length];
    Arrays.setAll(values, point -> decisions[point][0]);
    return values;
  }

  /** The support vectors of an exact problem lie on the tube or outside it. */
  private double tube(Predictor predictor) {
    Dataset support = training.dataset().select(model.supportRows());
    double[] labels = support.labels();
    double[] fitted = predictor.predict(support.samples());
    double nearest = labels.length == 0 ? 0 : Double.POSITIVE_INFINITY;
    for (int i = 0; i < labels.length; i++) {
      nearest = Math.min(nearest, Math.abs(labels[i] - fitted[i]));
    }
    return nearest;
  }
}
