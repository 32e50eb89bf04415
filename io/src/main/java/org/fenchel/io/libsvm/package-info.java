/** LIBSVM's text formats for data, models and predictions. */
@NullMarked
package org.fenchel.io.libsvm;

import org.jspecify.annotations.NullMarked;
