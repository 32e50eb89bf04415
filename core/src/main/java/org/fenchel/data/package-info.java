/**
 * What every learning method shares with its users: the {@link org.fenchel.data.Model} that
 * predicts. The points that it takes are {@link org.fenchel.svm.Samples}.
 */
@NullMarked
package org.fenchel.data;

import org.jspecify.annotations.NullMarked;
