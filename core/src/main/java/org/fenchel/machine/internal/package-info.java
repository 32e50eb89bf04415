/**
 * The cases on which back ends are checked, and the measurements that tune them. Not a public API.
 */
@NullMarked
package org.fenchel.machine.internal;

import org.jspecify.annotations.NullMarked;
