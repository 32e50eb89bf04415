/** The rows of the comparison: each class measures Fenchel beside its peers on one kind of work. */
@NullMarked
package org.fenchel.bench.rows;

import org.jspecify.annotations.NullMarked;
