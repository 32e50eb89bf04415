package org.fenchel.program.internal;

import java.util.Optional;

/** What a solve found out: a point, and perhaps a proof that there is no optimum. */
public record ProgramOutcome(
    ProgramResiduals residuals, Optional<double[]> farkas, Optional<double[]> ray) {}
