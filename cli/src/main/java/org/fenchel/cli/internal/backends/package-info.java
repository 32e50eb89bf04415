/** The command that lists, checks, tunes and verifies the back ends. */
@NullMarked
package org.fenchel.cli.internal.backends;

import org.jspecify.annotations.NullMarked;
