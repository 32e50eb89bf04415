/**
 * Reads and writes single images as PNG, JPEG, TIFF and {@code .npy}; start at {@link
 * org.fenchel.io.image.ImageFiles}.
 *
 * <p>ImageIO and TwelveMonkeys decompress the pixels. The containers are walked here first, because
 * those decoders accept cut-off files, convert colours and trust the sizes in a header. Only the
 * classes for PNG, JPEG and TIFF may import AWT, and only those for TIFF may import TwelveMonkeys,
 * so that a command loads no more than its format needs.
 */
@NullMarked
package org.fenchel.io.image;

import org.jspecify.annotations.NullMarked;
