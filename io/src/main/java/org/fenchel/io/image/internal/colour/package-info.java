/** The ways in which stored samples become grey or RGB planes. Not part of the public API. */
@NullMarked
package org.fenchel.io.image.internal.colour;

import org.jspecify.annotations.NullMarked;
