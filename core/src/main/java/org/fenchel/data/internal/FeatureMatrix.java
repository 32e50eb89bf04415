package org.fenchel.data.internal;

/** What a linear model's bound needs of its matrix {@code X}, whether or not that is stored. */
public interface FeatureMatrix {
  /** Returns the number of rows. */
  int count();

  /** Returns the number of columns, with the bias. */
  int width();

  /** Returns the squared size of a row, on which the rounding of products depends. */
  double squaredRadius();

  /** Returns the same for the entries of one column, not squared. */
  double magnitude(int column);

  /** Sets {@code out = Xᵀu}, in {@code f64}. */
  void transposeTimes(double[] u, double[] out);
}
