/** JMH benchmarks, and the comparison with peers. Not a public API. */
@NullMarked
package org.fenchel.bench;

import org.jspecify.annotations.NullMarked;
