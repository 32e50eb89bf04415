/**
 * What all commands share: the parser, common options, reports and outputs. The commands are in the
 * packages below, and each parses its options, calls the library and prints. Not a public API.
 */
@NullMarked
package org.fenchel.cli.internal;

import org.jspecify.annotations.NullMarked;
