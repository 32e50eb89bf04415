/** Pictures of results, as PNG or SVG. Not a public API. */
@NullMarked
package org.fenchel.cli.internal.plot;

import org.jspecify.annotations.NullMarked;
