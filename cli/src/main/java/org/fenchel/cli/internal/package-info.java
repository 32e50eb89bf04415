/** The commands. Each parses its options, calls the library and prints. Not a public API. */
@NullMarked
package org.fenchel.cli.internal;

import org.jspecify.annotations.NullMarked;
