/** What linear training on one machine shares with Spark's. Not a public API. */
@NullMarked
package org.fenchel.svm.linear.internal;

import org.jspecify.annotations.NullMarked;
