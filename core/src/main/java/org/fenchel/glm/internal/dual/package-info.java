/** Methods that work on the dual of an ℓ2-regularised model. */
@NullMarked
package org.fenchel.glm.internal.dual;

import org.jspecify.annotations.NullMarked;
