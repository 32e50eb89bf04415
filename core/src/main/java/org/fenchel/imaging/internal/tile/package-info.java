/** Restoration of images that do not fit in memory, in overlapping tiles. */
@NullMarked
package org.fenchel.imaging.internal.tile;

import org.jspecify.annotations.NullMarked;
