package org.fenchel.claims;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.fenchel.kernel.SparseMatrix;
import org.fenchel.kernel.Tensor;
import org.fenchel.svm.Dataset;
import org.fenchel.svm.Samples;

/**
 * Data on which chosen weights are the best linear model, by the KKT conditions.
 *
 * <p>Random points get the multipliers {@code β} that their loss implies. A few more then supply
 * what {@code Xᵀβ} lacks of the penalty's gradient. Only those are rounded, which moves the optimum
 * to second order, and objectives are summed exactly.
 */
final class PlantedMachine {
  enum Loss {
    HINGE,
    SQUARED_HINGE,
    LOGISTIC,
    TUBE,
    SQUARED_TUBE,
    /** Crammer and Singer's, for three classes. */
    JOINT_HINGE;

    boolean isRegression() {
      return this == TUBE || this == SQUARED_TUBE;
    }
  }

  /** What stands beside the loss. */
  enum Form {
    L2,
    L1,
    /** An ℓ2 penalty, and a bias that is not penalised. */
    FREE_BIAS
  }

  static final double TUBE = 0.25;

  final Distortion distortion;
  final double cost;
  private final Loss loss;
  private final Form form;
  private final Random random;
  private final int width;
  private final double[] scales;
  private final double[] centre;
  private final double[][] w;
  private final double bias;
  private final List<double[]> points = new ArrayList<>();
  private final List<Double> labels = new ArrayList<>();

  /** The penalty's gradient less {@code Xᵀβ} so far, for each weight vector. */
  private final BigDecimal[][] lack;

  PlantedMachine(Loss loss, Form form, long seed, Distortion distortion) {
    this.loss = loss;
    this.form = form;
    this.distortion = distortion;
    random = Distortion.random(~seed);
    cost = distortion.objectiveScale();
    width = 2 + random.nextInt(4);
    scales = distortion.columnScales(width);
    centre = new double[width];
    centre[0] = distortion.offset();
    w = new double[loss == Loss.JOINT_HINGE ? 3 : 1][width];
    lack = new BigDecimal[w.length][width];
    chooseWeights();
    boolean shifted = form == Form.FREE_BIAS && loss.isRegression();
    bias = form == Form.FREE_BIAS ? (shifted ? centre[0] : 0) - w[0][0] * centre[0] : 0;
    int count = 12 + random.nextInt(30);
    for (int i = 0; i < count; i++) {
      addRandomPoint(i);
    }
    if (loss == Loss.JOINT_HINGE) {
      balanceClasses();
    } else {
      balance();
    }
  }

  /** A weight gives its column a say of about 1, unless the penalty makes that too dear. */
  private void chooseWeights() {
    for (int j = 0; j < width; j++) {
      double size = scales[j] + (form == Form.FREE_BIAS ? 0 : centre[j]);
      double unit = Math.scalb(1.0, Math.getExponent(Math.min(1 / size, cost * size)));
      boolean unused = form == Form.L1 && (cost * size < 1 || random.nextInt(4) == 0);
      for (int m = 0; m < w.length; m++) {
        double value = (random.nextBoolean() ? 1 : -1) * (1 + random.nextInt(8)) / 8.0 * unit;
        w[m][j] = unused ? 0 : m == 2 ? -w[0][j] - w[1][j] : value;
        double idle = Math.min(0.5, cost * size) * random.nextDouble();
        lack[m][j] = exact(form != Form.L1 ? w[m][j] : unused ? idle : Math.signum(w[m][j]));
      }
    }
  }

  private void addRandomPoint(int index) {
    double[] x = new double[width];
    Arrays.setAll(x, j -> centre[j] + scales[j] * (random.nextInt(65) - 32) / 16);
    double z = score(x, w[0], bias).doubleValue();
    if (loss == Loss.JOINT_HINGE) {
      int own = index < 3 ? index : random.nextInt(4) > 0 ? ranking(x)[0] : random.nextInt(3);
      int rival = ranking(x)[ranking(x)[0] == own ? 1 : 0];
      double lead = score(x, w[own], 0).subtract(score(x, w[rival], 0)).doubleValue();
      add(x, own, lead < 1 ? cost : 0, own, rival);
    } else if (loss.isRegression()) {
      addWithMultiplier(x, z + (random.nextInt(17) - 8.5) / 4);
    } else {
      addWithMultiplier(x, index < 2 ? 1 - 2 * index : z + random.nextGaussian() > 0 ? 1 : -1);
    }
  }

  private double multiplier(double[] x, double label) {
    BigDecimal z = score(x, w[0], bias);
    double shortfall = exact(label).subtract(z).doubleValue();
    double excess = Math.signum(shortfall) * Math.max(0, Math.abs(shortfall) - TUBE);
    return cost
        * switch (loss) {
          case HINGE -> label * shortfall > 0 ? label : 0;
          case SQUARED_HINGE -> label * shortfall > 0 ? 2 * shortfall : 0;
          case LOGISTIC -> label / (1 + Math.exp(label * z.doubleValue()));
          case TUBE -> Math.signum(excess);
          default -> 2 * excess;
        };
  }

  private void addWithMultiplier(double[] x, double label) {
    double beta = multiplier(x, label);
    add(x, label, beta, 0, -1);
    if (form == Form.FREE_BIAS && beta != 0) {
      // The multipliers must sum to zero, and near the centre a point can have either sign.
      double[] partner = centre.clone();
      add(partner, labelFor(partner, -Math.signum(beta)), -beta, 0, -1);
    }
  }

  /** Returns a label that gives a point with a small score a multiplier of this sign. */
  private double labelFor(double[] x, double sign) {
    return loss.isRegression() ? Math.rint(score(x, w[0], bias).doubleValue()) + 2 * sign : sign;
  }

  private void add(double[] x, double label, double beta, int own, int rival) {
    points.add(x);
    labels.add(label);
    for (int j = 0; j < width; j++) {
      BigDecimal part = exact(beta).multiply(exact(x[j]));
      lack[own][j] = lack[own][j].subtract(part);
      if (rival >= 0) {
        lack[rival][j] = lack[rival][j].add(part);
      }
    }
  }

  /** Returns so many copies of a point that each has a small score. */
  private int copies() {
    double sum = 0;
    for (BigDecimal[] missing : lack) {
      for (int j = 0; j < width; j++) {
        for (double[] vector : w) {
          sum += Math.abs(missing[j].doubleValue() * vector[j]) / cost;
        }
      }
    }
    return 2 + (int) ((loss == Loss.LOGISTIC || loss == Loss.SQUARED_HINGE ? 4 : 1.5) * sum);
  }

  private double[] share(BigDecimal[] missing, double beta, int copies) {
    double[] x = new double[width];
    Arrays.setAll(x, j -> missing[j].doubleValue() / (beta * copies));
    return x;
  }

  private void balance() {
    int copies = copies();
    BigDecimal[] missing = lack[0].clone();
    // The point depends on its multiplier, and that on the point: a contraction.
    double beta = cost;
    double label = loss.isRegression() ? 2 : 1;
    for (int round = 0; round < 200 && form != Form.FREE_BIAS; round++) {
      beta = multiplier(share(missing, beta, copies), label);
    }
    double[] x = share(missing, beta, copies);
    for (int j = 0; form == Form.FREE_BIAS && j < width; j++) {
      x[j] += centre[j];
    }
    for (int copy = 0; copy < copies; copy++) {
      addWithMultiplier(x, form == Form.FREE_BIAS ? labelFor(x, 1) : label);
    }
  }

  /**
   * What class {@code m} lacks goes to the last class by way of neighbours in the ranking of a
   * point {@code x}. The two best are each other's rivals at {@code x}, and the two worst at {@code
   * −x}.
   */
  private void balanceClasses() {
    int copies = copies();
    for (int m = 0; m < 2; m++) {
      double[] x = share(lack[m], cost, copies);
      List<Integer> order = List.of(ranking(x));
      int to = order.indexOf(2);
      for (int at = order.indexOf(m); at != to; at += Integer.signum(to - at)) {
        int next = at + Integer.signum(to - at);
        boolean top = Math.min(at, next) == 0;
        int own = order.get(top ? at : next);
        double[] point = top ? x : Arrays.stream(x).map(value -> -value).toArray();
        for (int copy = 0; copy < copies; copy++) {
          add(point, own, cost, own, order.get(top ? next : at));
        }
      }
    }
  }

  /** Returns the classes by descending score. */
  private Integer[] ranking(double[] x) {
    return IntStream.range(0, 3)
        .boxed()
        .sorted(Comparator.comparing(m -> score(x, w[m], 0).negate()))
        .toArray(Integer[]::new);
  }

  static BigDecimal exact(double value) {
    return new BigDecimal(value);
  }

  private static BigDecimal score(double[] x, double[] weights, double offset) {
    return score(
        x, Arrays.stream(weights).mapToObj(BigDecimal::new).toArray(BigDecimal[]::new), offset);
  }

  private static BigDecimal score(double[] x, BigDecimal[] weights, double offset) {
    BigDecimal sum = exact(offset);
    for (int j = 0; j < x.length; j++) {
      sum = sum.add(exact(x[j]).multiply(weights[j]));
    }
    return sum;
  }

  Dataset data() {
    double[] all = points.stream().flatMapToDouble(Arrays::stream).toArray();
    return Dataset.of(
        Samples.of(Tensor.wrap(all, points.size(), width)),
        labels.stream().mapToDouble(Double::doubleValue).toArray());
  }

  /** Returns the same problem as sparse data: many more columns, each with one entry that is 0. */
  Dataset sparseData() {
    int empty = 6 * width;
    int[] starts = new int[points.size() + 1];
    int[] columns = new int[points.size() * width + empty];
    double[] values = new double[columns.length];
    for (int i = 0; i < points.size(); i++) {
      starts[i + 1] = (i + 1) * width + empty;
      for (int at = starts[i]; at < starts[i + 1]; at++) {
        columns[at] = at - starts[i];
      }
      System.arraycopy(points.get(i), 0, values, starts[i], width);
    }
    return Dataset.of(
        Samples.of(SparseMatrix.wrap(width + empty, starts, columns, values)), data().labels());
  }

  int width() {
    return width;
  }

  /** Returns the optimum, rounded up. */
  double optimum() {
    return Math.nextUp(objective(w, bias));
  }

  /** Returns the objective of some weights, with a row for each vector. */
  double objective(double[][] weights, double offset) {
    BigDecimal[][] all = new BigDecimal[weights.length][];
    Arrays.setAll(
        all, m -> Arrays.stream(weights[m]).mapToObj(BigDecimal::new).toArray(BigDecimal[]::new));
    return objective(all, offset);
  }

  double objective(BigDecimal[][] weights, double offset) {
    BigDecimal sum = BigDecimal.ZERO;
    for (BigDecimal[] vector : weights) {
      for (BigDecimal weight : vector) {
        sum = sum.add(form == Form.L1 ? weight.abs() : weight.pow(2).multiply(exact(0.5)));
      }
    }
    for (int i = 0; i < points.size(); i++) {
      sum = sum.add(exact(cost).multiply(loss(points.get(i), labels.get(i), weights, offset)));
    }
    return sum.doubleValue();
  }

  private BigDecimal loss(double[] x, double label, BigDecimal[][] weights, double offset) {
    if (loss == Loss.JOINT_HINGE) {
      BigDecimal margin = BigDecimal.ONE.subtract(score(x, weights[(int) label], 0));
      BigDecimal worst = BigDecimal.ZERO;
      for (int m = 0; m < 3; m++) {
        worst = m == label ? worst : worst.max(margin.add(score(x, weights[m], 0)));
      }
      return worst;
    }
    BigDecimal z = score(x, weights[0], offset);
    if (loss == Loss.LOGISTIC) {
      return exact(Math.log1p(Math.exp(-label * z.doubleValue())));
    }
    BigDecimal distance =
        loss.isRegression()
            ? exact(label).subtract(z).abs().subtract(exact(TUBE))
            : BigDecimal.ONE.subtract(exact(label).multiply(z));
    return distance.max(BigDecimal.ZERO).pow(loss == Loss.HINGE || loss == Loss.TUBE ? 1 : 2);
  }
}
