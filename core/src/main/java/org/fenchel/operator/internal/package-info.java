/** Linear operators. They may import the kernel layer. Not a public API. */
@NullMarked
package org.fenchel.operator.internal;

import org.jspecify.annotations.NullMarked;
