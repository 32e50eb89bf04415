/**
 * Ready-made restoration problems for images and volumes, and the means to try and judge them. It
 * may import solvers, functions, operators and the kernel layer.
 */
@NullMarked
package org.fenchel.imaging;

import org.jspecify.annotations.NullMarked;
