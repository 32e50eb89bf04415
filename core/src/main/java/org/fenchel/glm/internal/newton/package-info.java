/** Newton methods that share their passes over the rows among several problems. */
@NullMarked
package org.fenchel.glm.internal.newton;

import org.jspecify.annotations.NullMarked;
