/** Opening files and converting numbers, for the readers and writers. Not a public API. */
@NullMarked
package org.fenchel.io.internal;

import org.jspecify.annotations.NullMarked;
