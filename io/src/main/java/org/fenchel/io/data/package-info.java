/**
 * Labelled points from LIBSVM text, tables, {@code .npy} and IDX files, and what a model must
 * remember about them. {@link org.fenchel.io.data.DataFile} is the way in.
 */
@NullMarked
package org.fenchel.io.data;

import org.jspecify.annotations.NullMarked;
