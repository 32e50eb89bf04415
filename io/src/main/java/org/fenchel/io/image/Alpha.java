package org.fenchel.io.image;

import org.fenchel.kernel.internal.Dense;

/**
 * The opacity of each pixel, from 0 to 1.
 *
 * @param premultiplied whether the colour samples are already multiplied by it, as TIFF allows
 */
record Alpha(Dense plane, boolean premultiplied) {}
