/** The entry point of the {@code fenchel} command. */
@NullMarked
package org.fenchel.cli;

import org.jspecify.annotations.NullMarked;
