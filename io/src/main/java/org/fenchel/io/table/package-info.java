/**
 * Tables as people save them: delimited text and {@code .xlsx}. {@link org.fenchel.io.table.Table}
 * reads one, and {@link org.fenchel.io.table.TableWriter} writes one.
 */
@NullMarked
package org.fenchel.io.table;

import org.jspecify.annotations.NullMarked;
