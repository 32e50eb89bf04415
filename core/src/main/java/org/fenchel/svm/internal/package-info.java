/** What the kernel and the linear machines share. It may import the public types of its parent. */
@NullMarked
package org.fenchel.svm.internal;

import org.jspecify.annotations.NullMarked;
