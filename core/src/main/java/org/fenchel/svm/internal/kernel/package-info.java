/** The layout in which points enter the kernel layer. */
@NullMarked
package org.fenchel.svm.internal.kernel;

import org.jspecify.annotations.NullMarked;
