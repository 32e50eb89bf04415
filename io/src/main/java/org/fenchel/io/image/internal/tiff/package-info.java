/** The structure of a TIFF file: its directories, pages and stacks. */
@NullMarked
package org.fenchel.io.image.internal.tiff;

import org.jspecify.annotations.NullMarked;
