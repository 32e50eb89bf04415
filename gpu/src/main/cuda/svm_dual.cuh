// A point of an SVM's dual, max tᵀβ − ½βᵀKβ, and the sums that measure it. DualArrays.java says how
// the variables are laid out.
#pragma once

#include "tree.cuh"

struct DualPoint {
  Index size;
  Index slots;
  Index positives;
  Index groups;
  const int* points;
  const double* lower;
  const double* upper;
  const double* target;
  double* beta;
  const double* scores;

  DEVICE double gradient(Index i) const { return target[i] - scores[i < slots ? i : i - slots]; }
  DEVICE bool canRise(Index i) const { return beta[i] < upper[i]; }
  DEVICE bool canFall(Index i) const { return beta[i] > lower[i]; }
  DEVICE bool isInFirstGroup(Index i) const { return groups == 1 || i < positives; }
};

// The multiplier of each group's sum
struct Biases {
  double first;
  double last;

  DEVICE double slope(const DualPoint& point, Index i) const {
    return point.gradient(i) - (point.isInFirstGroup(i) ? first : last);
  }
};

// The sums are twice the dual value, Σ|β|, the number of β ≠ 0, and for each group the gradients of
// its free variables and their number. The maxima are, for each group, of G where β can rise and
// of −G where it can fall.
struct DualSums {
  double* partials;
  DualPoint point;

  DEVICE void run() const {
    double sums[7] = {};
    double maxima[4] = {Larger::IDENTITY, Larger::IDENTITY, Larger::IDENTITY, Larger::IDENTITY};
    forEach(point.size, [&](Index i) {
      const double g = point.gradient(i);
      const double beta = point.beta[i];
      const bool rises = point.canRise(i);
      const bool falls = point.canFall(i);
      sums[0] += beta * (point.target[i] + g);
      sums[1] += fabs(beta);
      sums[2] += beta != 0;
      unrolled<2>([&](int group) {
        const bool member = point.isInFirstGroup(i) == (group == 0);
        sums[3 + 2 * group] += member && rises && falls ? g : 0;
        sums[4 + 2 * group] += member && rises && falls;
        maxima[2 * group] = fmax(maxima[2 * group], member && rises ? g : Larger::IDENTITY);
        maxima[2 * group + 1] =
            fmax(maxima[2 * group + 1], member && falls ? -g : Larger::IDENTITY);
      });
    });
    unrolled<7>([&](int k) { reduceBlock(sums[k], Add(), partials, k); });
    unrolled<4>([&](int k) { reduceBlock(maxima[k], Larger(), partials, 7 + k); });
  }
};
ENTRY(DualSums_f64, DualSums)

// The primal value less the dual one, which is what each variable could gain alone
struct DualSlack {
  double* partials;
  DualPoint point;
  Biases biases;

  DEVICE void run() const {
    double slack = 0;
    forEach(point.size, [&](Index i) {
      const double slope = biases.slope(point, i);
      slack += ((slope > 0 ? point.upper[i] : point.lower[i]) - point.beta[i]) * slope;
    });
    reduceBlock(slack, Add(), partials, 0);
  }
};
ENTRY(DualSlack_f64, DualSlack)
