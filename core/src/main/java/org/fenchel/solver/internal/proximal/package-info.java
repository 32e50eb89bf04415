/** The states and step sizes that the proximal methods share. */
@NullMarked
package org.fenchel.solver.internal.proximal;

import org.jspecify.annotations.NullMarked;
