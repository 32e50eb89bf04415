/**
 * The solver of the one quadratic program that every type of kernel machine has as its dual. It
 * knows points by their number, and gets kernel values from the kernel layer.
 */
@NullMarked
package org.fenchel.svm.internal.dual;

import org.jspecify.annotations.NullMarked;
