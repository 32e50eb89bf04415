/** What a process does around its command, to start sooner and to stop on a signal. */
@NullMarked
package org.fenchel.cli.internal.start;

import org.jspecify.annotations.NullMarked;
