package org.fenchel.kernel.internal.backend;

import java.util.List;
import org.fenchel.kernel.internal.Dense;

/**
 * The state of a primal-dual method for {@code ½‖u − f‖² + λ·Σ‖(∇u)ᵢ‖}, one array per channel.
 *
 * @param exactData {@code f} in the caller's own precision, against which sums are measured
 * @param data {@code f} in the precision of the iterates
 * @param image the primal iterate {@code u}
 * @param field the dual iterate {@code p}: for each channel, one array per axis. Each is zero at
 *     the last index of its axis, as every iterate that starts so is.
 * @param groupSize how many consecutive arrays of the field share a norm
 * @param lambda the positive weight {@code λ}
 */
public record TvArrays(
    List<Dense> exactData,
    List<Dense> data,
    List<Dense> image,
    List<Dense> field,
    int groupSize,
    double lambda) {}
