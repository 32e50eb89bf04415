/**
 * Many commands in one process, or on a cluster, with results that survive a kill.
 *
 * <p>A {@code Batch} makes a {@code Plan} of a {@code JobSource}. The {@code Scheduler} hands what
 * the {@code Journal} does not show as finished to a {@code JobExecutor}, which calls {@code
 * JobRunner}. Files are reached through a {@code JobStorage}, and commands through {@code
 * Invocation}.
 */
@NullMarked
package org.fenchel.cli.internal.batch;

import org.jspecify.annotations.NullMarked;
