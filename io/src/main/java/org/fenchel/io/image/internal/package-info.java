/** What the image formats share: decoding, metadata, orientation and limits. Not a public API. */
@NullMarked
package org.fenchel.io.image.internal;

import org.jspecify.annotations.NullMarked;
