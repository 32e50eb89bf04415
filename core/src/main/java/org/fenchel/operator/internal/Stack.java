package org.fenchel.operator.internal;

import java.util.List;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Site;
import org.fenchel.kernel.internal.Space;
import org.fenchel.kernel.internal.Temporary;

/** {@code x ↦ (K₁x, K₂x, …)}. */
public final class Stack implements Operator {
  private final List<Operator> rows;
  private final int[] blockCounts;
  private final Temporary summand = new Temporary();

  private Stack(List<Operator> rows) {
    this.rows = rows;
    this.blockCounts = rows.stream().mapToInt(row -> row.output().count()).toArray();
  }

  public static Operator of(List<Operator> rows) {
    for (Operator row : rows) {
      rows.get(0).input().matching("one joined operator has", row.input(), "another has");
    }
    return rows.size() == 1 ? rows.get(0) : new Stack(List.copyOf(rows));
  }

  @Override
  public Space input() {
    return rows.get(0).input();
  }

  @Override
  public Space output() {
    return Space.product(rows.stream().map(Operator::output).toList());
  }

  @Override
  public void apply(Tensor x, Tensor out) {
    int first = 0;
    for (int i = 0; i < rows.size(); i++) {
      rows.get(i).apply(x, Space.blocks(out, first, blockCounts[i]));
      first += blockCounts[i];
    }
  }

  @Override
  public void applyAdjoint(Tensor y, Tensor out) {
    rows.get(0).applyAdjoint(Space.blocks(y, 0, blockCounts[0]), out);
    int first = blockCounts[0];
    for (int i = 1; i < rows.size(); i++) {
      rows.get(i).applyAdjoint(Space.blocks(y, first, blockCounts[i]), summand.like(out));
      out.combine(1, out, 1, summand.like(out));
      first += blockCounts[i];
    }
  }

  @Override
  public double normBound() {
    return rows.stream().mapToDouble(Operator::normBound).reduce(0, Math::hypot);
  }

  @Override
  public double leastGain() {
    return rows.stream().mapToDouble(Operator::leastGain).reduce(0, Math::hypot);
  }

  @Override
  public double isometryConstant() {
    return rows.stream().allMatch(row -> row.isometryConstant() > 0)
        ? rows.stream().mapToDouble(Operator::isometryConstant).sum()
        : 0;
  }

  @Override
  public long entries() {
    return rows.stream().mapToLong(Operator::entries).sum();
  }

  @Override
  public boolean isOnHost() {
    return rows.stream().anyMatch(Operator::isOnHost);
  }

  @Override
  public boolean hasCirculantGram() {
    return rows.stream().allMatch(Operator::hasCirculantGram);
  }

  @Override
  public Operator placedIn(Site site) {
    return new Stack(rows.stream().map(row -> row.placedIn(site)).toList());
  }
}
