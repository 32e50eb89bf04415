/**
 * What this machine can run: listing, checking and tuning its back ends. It may import solvers and
 * all below them.
 */
@NullMarked
package org.fenchel.machine;

import org.jspecify.annotations.NullMarked;
