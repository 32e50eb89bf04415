package org.fenchel.program;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.fenchel.kernel.internal.Arguments;
import org.fenchel.program.internal.Triplets;
import org.jspecify.annotations.Nullable;

/**
 * Writes a {@link Program} term by term. Terms in the same variables add up.
 *
 * <pre>{@code
 * ProgramBuilder plan = Program.builder();
 * var chairs = plan.nonNegative("chairs");
 * var tables = plan.variable("tables", 0, 12);
 * plan.constraint("wood").plus(2, chairs).plus(5, tables).atMost(100);
 * plan.maximize().plus(30, chairs).plus(80, tables);
 * ProgramResult best = plan.build().solve();
 * }</pre>
 */
public final class ProgramBuilder {
  private static final double INFINITY = Double.POSITIVE_INFINITY;

  private final List<Variable> variables = new ArrayList<>();
  private final List<Constraint> constraints = new ArrayList<>();
  private final Triplets linear = new Triplets();
  private final Triplets quadratic = new Triplets();
  private @Nullable Objective objective;

  ProgramBuilder() {}

  /** Adds a variable between two bounds, which may be infinite. */
  public Variable variable(String name, double lower, double upper) {
    if (!ArrayChecks.areSides(lower, upper)) {
      throw ArrayChecks.badSides("variable \"" + name + "\"", lower, upper);
    }
    Variable variable = new Variable(this, name, variables.size(), lower, upper);
    variables.add(variable);
    return variable;
  }

  /** Adds a variable that is at least 0. */
  public Variable nonNegative(String name) {
    return variable(name, 0, INFINITY);
  }

  /** Adds a variable without bounds. */
  public Variable free(String name) {
    return variable(name, -INFINITY, INFINITY);
  }

  /** Starts a constraint, which must be ended by giving its limits. */
  public Constraint constraint(String name) {
    Constraint constraint = new Constraint(name, constraints.size());
    constraints.add(constraint);
    return constraint;
  }

  /** Returns the objective, to be minimised. Without one, any feasible point is optimal. */
  public Objective minimize() {
    return objective(false);
  }

  /** Returns the objective, to be maximised. */
  public Objective maximize() {
    return objective(true);
  }

  private Objective objective(boolean maximizes) {
    if (objective == null) {
      objective = new Objective(maximizes);
    } else if (objective.maximizes != maximizes) {
      throw new IllegalStateException("The objective cannot be both minimised and maximised.");
    }
    return objective;
  }

  /** Returns the program so far. The builder can go on to a larger one. */
  public Program build() {
    for (Constraint constraint : constraints) {
      if (Double.isNaN(constraint.lower)) {
        throw new IllegalStateException(
            "The constraint \""
                + constraint.name
                + "\" has no limits. End it with atMost, atLeast, equalTo or between.");
      }
    }
    int n = variables.size();
    double[] costs = variables.stream().mapToDouble(variable -> variable.cost).toArray();
    boolean maximizes = objective != null && objective.maximizes;
    return (maximizes ? Program.maximize(costs) : Program.minimize(costs))
        .constant(objective == null ? 0 : objective.constant)
        .quadratic(quadratic.toMatrix(n, n))
        .subjectTo(
            linear.toMatrix(constraints.size(), n),
            constraints.stream().mapToDouble(constraint -> constraint.lower).toArray(),
            constraints.stream().mapToDouble(constraint -> constraint.upper).toArray())
        .within(
            variables.stream().mapToDouble(variable -> variable.lower).toArray(),
            variables.stream().mapToDouble(variable -> variable.upper).toArray())
        .named(
            variables.stream().map(Variable::name).toList(),
            constraints.stream().map(constraint -> constraint.name).toList());
  }

  private int placeOf(Variable variable, double coefficient) {
    if (variable.owner != this) {
      throw new IllegalArgumentException(
          "The variable \"" + variable.name + "\" belongs to another builder.");
    }
    if (!Double.isFinite(coefficient)) {
      throw new IllegalArgumentException(
          "The coefficient of \"" + variable.name + "\" must be finite, not " + coefficient + ".");
    }
    return variable.index;
  }

  /** A variable of one builder's program. */
  public static final class Variable {
    private final ProgramBuilder owner;
    private final String name;
    private final int index;
    private final double lower;
    private final double upper;
    private double cost;

    private Variable(ProgramBuilder owner, String name, int index, double lower, double upper) {
      this.owner = owner;
      this.name = Objects.requireNonNull(name);
      this.index = index;
      this.lower = lower;
      this.upper = upper;
    }

    /** Returns the name by which a solution knows it. */
    public String name() {
      return name;
    }

    /** Returns its place among the variables, counted from 0. */
    public int index() {
      return index;
    }

    @Override
    public String toString() {
      return name;
    }
  }

  /** A linear constraint that is being written. */
  public final class Constraint {
    private final String name;
    private final int index;
    private double lower = Double.NaN;
    private double upper = Double.NaN;

    private Constraint(String name, int index) {
      this.name = Objects.requireNonNull(name);
      this.index = index;
    }

    /** Adds {@code coefficient·x} to the left side. */
    public Constraint plus(double coefficient, Variable x) {
      linear.add(index, placeOf(x, coefficient), coefficient);
      return this;
    }

    /** Ends the constraint with {@code ≤ limit}. */
    public void atMost(double limit) {
      between(-INFINITY, limit);
    }

    /** Ends the constraint with {@code ≥ limit}. */
    public void atLeast(double limit) {
      between(limit, INFINITY);
    }

    /** Ends the constraint with {@code = value}. */
    public void equalTo(double value) {
      between(value, value);
    }

    /** Ends the constraint with two limits, in place of any that it had. */
    public void between(double lower, double upper) {
      if (!ArrayChecks.areSides(lower, upper)) {
        throw ArrayChecks.badSides("constraint \"" + name + "\"", lower, upper);
      }
      this.lower = lower;
      this.upper = upper;
    }
  }

  /** The objective that is being written. */
  public final class Objective {
    private final boolean maximizes;
    private double constant;

    private Objective(boolean maximizes) {
      this.maximizes = maximizes;
    }

    /** Adds a constant. */
    public Objective plus(double value) {
      constant += Arguments.finite("The constant", value);
      return this;
    }

    /** Adds {@code coefficient·x}. */
    public Objective plus(double coefficient, Variable x) {
      variables.get(placeOf(x, coefficient)).cost += coefficient;
      return this;
    }

    /** Adds {@code coefficient·x·y}, with no factor of a half. The two may be the same. */
    public Objective plus(double coefficient, Variable x, Variable y) {
      int i = placeOf(x, coefficient);
      int j = placeOf(y, coefficient);
      quadratic.add(i, j, coefficient);
      quadratic.add(j, i, coefficient);
      return this;
    }
  }
}
