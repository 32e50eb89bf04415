/** Linear operators, and the ways to combine them. They may import the kernel layer. */
@NullMarked
package org.fenchel.operator;

import org.jspecify.annotations.NullMarked;
