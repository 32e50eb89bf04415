/** The JMH benchmarks, and the problems that they solve. */
@NullMarked
package org.fenchel.bench.jmh;

import org.jspecify.annotations.NullMarked;
