package org.fenchel.kernel.internal.factor;

import java.util.Arrays;

/** Nodes in buckets by degree, so that one of minimum degree is found in constant time. */
final class DegreeLists {
  private final int[] heads;
  private final int[] next;
  private final int[] previous;
  private int least;

  DegreeLists(int nodes) {
    heads = new int[nodes + 1];
    next = new int[nodes];
    previous = new int[nodes];
    Arrays.fill(heads, -1);
  }

  void add(int node, int degree) {
    next[node] = heads[degree];
    previous[node] = -1;
    if (heads[degree] >= 0) {
      previous[heads[degree]] = node;
    }
    heads[degree] = node;
    least = Math.min(least, degree);
  }

  void remove(int node, int degree) {
    if (next[node] >= 0) {
      previous[next[node]] = previous[node];
    }
    if (previous[node] >= 0) {
      next[previous[node]] = next[node];
    } else {
      heads[degree] = next[node];
    }
  }

  int takeLeast() {
    while (heads[least] < 0) {
      least++;
    }
    int node = heads[least];
    remove(node, least);
    return node;
  }
}
