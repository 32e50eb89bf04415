/** What the readers and writers of model files share. */
@NullMarked
package org.fenchel.io.data.internal;

import org.jspecify.annotations.NullMarked;
