/** The commands that train models and predict with them, here or on Spark. */
@NullMarked
package org.fenchel.cli.internal.learn;

import org.jspecify.annotations.NullMarked;
