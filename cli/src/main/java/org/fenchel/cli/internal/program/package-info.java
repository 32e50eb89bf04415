/** The commands that solve a linear or quadratic program: one from a file, or a portfolio. */
@NullMarked
package org.fenchel.cli.internal.program;

import org.jspecify.annotations.NullMarked;
