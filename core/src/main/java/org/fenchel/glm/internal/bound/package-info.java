/** The dual bound of a linear model with an intercept, and the test for separated classes. */
@NullMarked
package org.fenchel.glm.internal.bound;

import org.jspecify.annotations.NullMarked;
