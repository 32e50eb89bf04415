package org.fenchel.kernel.internal.factor;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Optional;
import org.fenchel.kernel.SparseMatrix;
import org.fenchel.kernel.internal.Deadline;

/**
 * The approximate minimum degree ordering of Amestoy, Davis and Duff (1996).
 *
 * <p>Eliminating a node joins its neighbours into a clique. The clique is kept as a list, an
 * <em>element</em>, which absorbs the elements that the node was in, so the graph never grows.
 * Nodes with the same links merge into one of greater weight.
 */
final class MinimumDegree {
  private static final int[] NONE = {};

  private final int size;

  /** For a node its elements and then its neighbours, and for an element its members. */
  private final int[][] links;

  private final int[] elementCount;
  private final int[] linkCount;

  /**
   * How many unknowns a node stands for. It is 0 once the node is merged, eliminated or postponed
   * as dense.
   */
  private final int[] weight;

  /**
   * For a node, an upper bound on its weighted degree. For an element, the weight of its members.
   */
  private final int[] degree;

  /** The weight of an element's members that are outside the newest clique. */
  private final int[] outside;

  /** Circular lists of the unknowns that each node stands for. */
  private final int[] ring;

  private final long[] marks;
  private final int[] clique;
  private final int[] bucketOf;
  private final int[] bucketHeads;
  private final int[] bucketNext;
  private final DegreeLists lists;
  private final int[] order;
  private long stamp;
  private int cliqueSize;
  private int cliqueWeight;
  private int placed;
  private int putOff;
  private double entries;
  private double flops;

  MinimumDegree(SparseMatrix pattern, BitSet first) {
    size = pattern.rows();
    links = new int[size][];
    elementCount = new int[size];
    linkCount = new int[size];
    weight = new int[size];
    degree = new int[size];
    outside = new int[size];
    ring = new int[size];
    marks = new long[size];
    clique = new int[size];
    bucketOf = new int[size];
    bucketHeads = new int[size];
    bucketNext = new int[size];
    order = new int[size];
    lists = new DegreeLists(size);
    Arrays.fill(bucketHeads, -1);
    int[] starts = pattern.rowStarts();
    // A node linked to much of the graph would be scanned at every step, only to come last.
    double crowded = Math.max(16, 10 * Math.sqrt(size));
    for (int i = 0; i < size; i++) {
      ring[i] = i;
      if (first.get(i)) {
        order[placed++] = i;
      } else if (starts[i + 1] - starts[i] > crowded) {
        order[size - ++putOff] = i;
      } else {
        weight[i] = 1;
      }
    }
    for (int i = 0; i < size; i++) {
      link(pattern, first, i);
    }
  }

  private void link(SparseMatrix pattern, BitSet first, int i) {
    int from = pattern.rowStarts()[i];
    int to = pattern.rowStarts()[i + 1];
    int[] columns = pattern.columnIndices();
    int count = 0;
    if (weight[i] > 0) {
      for (int k = from; k < to; k++) {
        if (first.get(columns[k])) {
          clique[count++] = columns[k];
        }
      }
      elementCount[i] = count;
    }
    for (int k = from; k < to; k++) {
      if (weight[columns[k]] > 0 && columns[k] != i) {
        clique[count++] = columns[k];
      }
    }
    links[i] = Arrays.copyOf(clique, count);
    linkCount[i] = count;
    Deadline.poll(Supernodes.LINK * (1 + to - from));
    if (first.get(i)) {
      degree[i] = count;
      account(1, to - from);
    }
  }

  Optional<Ordering> order(double maxEntries, double maxFlops) {
    if (flops > maxFlops) {
      return Optional.empty();
    }
    for (int i = size - 1; i >= 0; i--) {
      if (weight[i] > 0) {
        gather(i, false);
        degree[i] = cliqueWeight;
        lists.add(i, degree[i]);
      }
    }
    account(putOff, 0);
    while (placed + putOff < size) {
      eliminate(lists.takeLeast());
      // Every node that is left has about as many links as this one had, at the least.
      double left = size - putOff - placed;
      double width = cliqueWeight;
      if (entries + left * width / 2 > maxEntries || flops + left * width * width / 3 > maxFlops) {
        return Optional.empty();
      }
    }
    return entries > maxEntries || flops > maxFlops
        ? Optional.empty()
        : Optional.of(new Ordering(order, entries, flops));
  }

  private void eliminate(int pivot) {
    int before = placed;
    gather(pivot, true);
    place(pivot);
    weighOutside();
    long visited = 0;
    for (int k = 0; k < cliqueSize; k++) {
      visited += linkCount[clique[k]];
      lists.remove(clique[k], degree[clique[k]]);
      relink(clique[k], pivot);
    }
    Deadline.poll(Supernodes.LINK * visited);
    for (int k = 0; k < cliqueSize; k++) {
      mergeTwins(bucketOf[clique[k]]);
    }
    int members = 0;
    for (int k = 0; k < cliqueSize; k++) {
      int i = clique[k];
      if (weight[i] > 0) {
        degree[i] = Math.min(degree[i] + cliqueWeight, size - putOff - placed) - weight[i];
        lists.add(i, degree[i]);
        clique[members++] = i;
      }
    }
    links[pivot] = Arrays.copyOf(clique, members);
    degree[pivot] = cliqueWeight;
    account(placed - before, cliqueWeight + putOff);
  }

  /** Lists and marks the nodes that one is linked to, directly or through its elements. */
  private void gather(int node, boolean absorb) {
    marks[node] = ++stamp;
    cliqueSize = 0;
    cliqueWeight = 0;
    long visited = 1L + linkCount[node];
    for (int k = 0; k < linkCount[node]; k++) {
      int link = links[node][k];
      if (k >= elementCount[node]) {
        join(link);
        continue;
      }
      for (int member : links[link]) {
        join(member);
      }
      visited += links[link].length;
      if (absorb) {
        links[link] = NONE;
      }
    }
    Deadline.poll(Supernodes.LINK * visited);
  }

  private void join(int node) {
    if (weight[node] > 0 && marks[node] != stamp) {
      marks[node] = stamp;
      clique[cliqueSize++] = node;
      cliqueWeight += weight[node];
    }
  }

  private void weighOutside() {
    for (int k = 0; k < cliqueSize; k++) {
      int i = clique[k];
      int[] own = links[i];
      for (int l = 0; l < elementCount[i]; l++) {
        int element = own[l];
        if (marks[element] != stamp) {
          marks[element] = stamp;
          outside[element] = links[element].length == 0 ? 0 : degree[element];
        }
        outside[element] -= weight[i];
      }
    }
  }

  /** Drops the links of a member that the new element covers, and weighs those that remain. */
  private void relink(int i, int pivot) {
    int[] own = links[i];
    int kept = 0;
    long beyond = 0;
    int hash = 0;
    for (int l = 0; l < elementCount[i]; l++) {
      int element = own[l];
      if (outside[element] > 0) {
        beyond += outside[element];
        hash += element;
        own[kept++] = element;
      } else {
        links[element] = NONE;
      }
    }
    int elements = kept;
    for (int l = elementCount[i]; l < linkCount[i]; l++) {
      int neighbour = own[l];
      if (weight[neighbour] > 0 && marks[neighbour] != stamp) {
        beyond += weight[neighbour];
        hash += neighbour;
        own[kept++] = neighbour;
      }
    }
    if (beyond == 0) {
      // With no link out of the clique, it can follow the pivot without any fill.
      cliqueWeight -= weight[i];
      place(i);
      return;
    }
    // There is room, since the link that led to the pivot is gone.
    own[kept] = own[elements];
    own[elements] = pivot;
    elementCount[i] = elements + 1;
    linkCount[i] = kept + 1;
    degree[i] = (int) Math.min(degree[i], beyond);
    bucketOf[i] = Math.floorMod(hash, size);
    bucketNext[i] = bucketHeads[bucketOf[i]];
    bucketHeads[bucketOf[i]] = i;
  }

  private void mergeTwins(int bucket) {
    for (int i = bucketHeads[bucket]; i >= 0 && bucketNext[i] >= 0; i = bucketNext[i]) {
      if (weight[i] == 0) {
        continue;
      }
      stamp++;
      for (int l = 0; l < linkCount[i]; l++) {
        marks[links[i][l]] = stamp;
      }
      for (int j = bucketNext[i]; j >= 0; j = bucketNext[j]) {
        if (weight[j] > 0 && linkCount[j] == linkCount[i] && allMarked(j)) {
          weight[i] += weight[j];
          weight[j] = 0;
          int after = ring[i];
          ring[i] = ring[j];
          ring[j] = after;
        }
      }
    }
    bucketHeads[bucket] = -1;
  }

  private boolean allMarked(int node) {
    for (int l = 0; l < linkCount[node]; l++) {
      if (marks[links[node][l]] != stamp) {
        return false;
      }
    }
    return true;
  }

  private void place(int node) {
    int unknown = node;
    do {
      order[placed++] = unknown;
      unknown = ring[unknown];
    } while (unknown != node);
    weight[node] = 0;
  }

  /** Counts a dense block of the factor, with this many rows below its triangle. */
  private void account(double width, double below) {
    entries += width * (width - 1) / 2 + width * below;
    flops += width * (width * width / 3 + width * below + below * below);
  }
}
