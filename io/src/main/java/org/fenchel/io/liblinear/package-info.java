/** LIBLINEAR's model file. Its data files are LIBSVM's. */
@NullMarked
package org.fenchel.io.liblinear;

import org.jspecify.annotations.NullMarked;
