/** Programs to read and run. They use the public API alone. */
@NullMarked
package org.fenchel.examples;

import org.jspecify.annotations.NullMarked;
