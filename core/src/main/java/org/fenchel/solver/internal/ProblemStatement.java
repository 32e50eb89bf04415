package org.fenchel.solver.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.fenchel.function.internal.Oracle;
import org.fenchel.function.internal.Term;
import org.fenchel.kernel.internal.Space;

/** A problem as the user has stated it so far. Its shapes agree, but may not be known yet. */
public record ProblemStatement(List<Clause> clauses, Optional<WarmStart> start) {
  public static final ProblemStatement EMPTY = new ProblemStatement(List.of(), Optional.empty());

  /** A function that was added, or a set that was required. */
  public record Clause(Oracle function, boolean isConstraint) {}

  public ProblemStatement plus(Oracle function, boolean isConstraint) {
    List<Clause> longer = new ArrayList<>(clauses);
    longer.add(new Clause(function, isConstraint));
    return new ProblemStatement(List.copyOf(longer), start).checked();
  }

  public ProblemStatement from(WarmStart point) {
    return new ProblemStatement(clauses, Optional.of(point)).checked();
  }

  private Optional<Space> space() {
    return clauses.stream()
        .flatMap(clause -> clause.function().domain().stream())
        .findFirst()
        .or(() -> start.map(known -> Space.of(known.point())));
  }

  private ProblemStatement checked() {
    Optional<Space> space = space();
    if (space.isPresent()) {
      clauses.forEach(clause -> clause.function().check(space.get()));
      start.ifPresent(
          known ->
              space
                  .get()
                  .matching("the variable is", Space.of(known.point()), "the starting point is"));
    }
    return this;
  }

  /** Splits the functions into terms. */
  public CompositeProblem model() {
    Space space =
        space()
            .orElseThrow(
                () ->
                    new IllegalArgumentException(
                        "No term fixes the shape of the variable. Give a point with startingAt."));
    List<Term> terms = new ArrayList<>();
    List<Integer> constraints = new ArrayList<>();
    for (Clause clause : clauses) {
      if (clause.isConstraint()) {
        constraints.add(terms.size());
      }
      terms.addAll(clause.function().terms(space));
    }
    return new CompositeProblem(space, terms, constraints, start);
  }
}
