/** The commands that restore or degrade images, one file or a folder at a time. */
@NullMarked
package org.fenchel.cli.internal.image;

import org.jspecify.annotations.NullMarked;
