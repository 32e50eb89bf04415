/**
 * What stands between solvers and back ends: arrays, the workspace that owns them, the router, and
 * the calls that check shapes once before a kernel runs. Not a public API.
 */
@NullMarked
package org.fenchel.kernel.internal;

import org.jspecify.annotations.NullMarked;
