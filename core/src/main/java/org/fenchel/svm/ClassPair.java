package org.fenchel.svm;

import org.fenchel.svm.internal.Classes;

/** The two classes of one problem, and where its variables are among all points. */
record ClassPair(Classes classes, int positive, int negative) {
  int positives() {
    return classes.size(positive);
  }

  int negatives() {
    return classes.size(negative);
  }

  int point(int variable) {
    return variable < positives()
        ? classes.start(positive) + variable
        : classes.start(negative) + variable - positives();
  }
}
