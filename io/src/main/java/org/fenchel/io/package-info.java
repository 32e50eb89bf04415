/** What all readers and writers share: the error for bad input, and whole-or-nothing output. */
@NullMarked
package org.fenchel.io;

import org.jspecify.annotations.NullMarked;
