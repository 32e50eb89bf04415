/**
 * Reads and writes images and stacks as PNG, JPEG, TIFF and {@code .npy}: whole with {@link
 * org.fenchel.io.image.ImageFiles}, and piece by piece with {@link
 * org.fenchel.io.image.ImageSource} and {@link org.fenchel.io.image.ImageSink}.
 *
 * <p>ImageIO decodes PNG and JPEG, and TwelveMonkeys the rarer codings of TIFF. The containers are
 * walked here first, because those decoders accept cut-off files, convert colours and trust the
 * sizes in a header. Only the classes that call a codec may use AWT, and only {@code TiffDecoder}
 * may import TwelveMonkeys, so that a command loads no more than its format needs.
 */
@NullMarked
package org.fenchel.io.image;

import org.jspecify.annotations.NullMarked;
