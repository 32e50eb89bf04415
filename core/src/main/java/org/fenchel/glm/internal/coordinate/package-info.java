/** The inner solver of both proximal Newton methods: coordinate descent on a quadratic model. */
@NullMarked
package org.fenchel.glm.internal.coordinate;

import org.jspecify.annotations.NullMarked;
