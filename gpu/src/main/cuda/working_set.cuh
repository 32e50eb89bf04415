// The choice of an SVM's working set, and the lists of what its solution has changed.
#pragma once

#include "svm_dual.cuh"

// One block solves a set, with so many members for each thread.
constexpr int MEMBERS_PER_THREAD = 8;
constexpr int LARGEST_SET = MEMBERS_PER_THREAD * THREADS;
constexpr int NO_MEMBER = -1;

struct WorkingSet {
  Index count;
  int* members;
  int* points;
  int* places;  // Where a variable is among the members, if it is there at all.

  DEVICE bool isAmongFirst(int variable, Index first) const {
    return places[variable] < first && members[places[variable]] == variable;
  }

  DEVICE void put(const DualPoint& point, Index k, int variable) const {
    members[k] = variable;
    points[k] = point.points[variable == NO_MEMBER ? 0 : variable];
  }
};

// Fills the set after the members that are kept. The variables of each group are dealt into strata,
// and a warp takes from its stratum the one that gains most by rising and the one that gains most
// by falling. That needs no sorting, finds the worst pair of all, and spreads the rest over the
// data.
struct SelectViolators {
  using Key = unsigned long long;

  DualPoint point;
  Biases biases;
  double violation;
  WorkingSet set;
  Index kept;
  Index strata;
  Index round;  // Changes the deal, so that two violators do not always compete.

  DEVICE void run() const {
    constexpr int WARPS = THREADS / WARP;
    const Index jobs = strata * point.groups;
    for (Index first = blockIdx.x * WARPS; first < jobs; first += gridDim.x * WARPS) {
      const Index job = first + threadIdx.x / WARP;
      const int up = best(job, 1, NO_MEMBER);
      const int down = best(job, -1, up);
      if (job < jobs && threadIdx.x % WARP == 0) {
        set.put(point, kept + 2 * job, up);
        set.put(point, kept + 2 * job + 1, down);
      }
    }
  }

  // A variable that can only move the other way serves if there is no better.
  DEVICE int best(Index job, int direction, int taken) const {
    const bool second = job >= strata;
    const Index start = second ? point.positives : 0;
    const Index end = job >= strata * point.groups  ? 0
                      : second || point.groups == 1 ? point.size
                                                    : point.positives;
    const double scale = direction / violation;
    Key key = 0;
    for (Index deal = threadIdx.x % WARP; start + deal * strata < end; deal += WARP) {
      const Index i =
          start + deal * strata + unsigned(job + deal % strata * round) % unsigned(strata);
      if (i >= end || i == taken || set.isAmongFirst(int(i), kept)) {
        continue;
      }
      const bool rises = point.canRise(i);
      const bool falls = point.canFall(i);
      const bool wanted = direction > 0 ? rises : falls;
      const float gain = float(scale * biases.slope(point, i));
      const Key own = Key(wanted) << 63 | Key(ordered(wanted ? gain : -gain)) << 31 | Key(i);
      key = (rises || falls) && own > key ? own : key;
    }
    key = largestInWarp(key);
    return key == 0 ? NO_MEMBER : int(key & 0x7fffffff);
  }
};
ENTRY(SelectViolators_f64, SelectViolators)

// What the host reads of a round
struct RoundCounts {
  int steps;
  int cached;
  int missing;
  int free;
};

// Kernel rows by variable, of which the oldest are overwritten first. Row number s since the start
// lies at s mod capacity.
template <class T>
struct RowCache {
  const T* rows;
  Index capacity;
  Index stored;
  double* numbers;  // For each variable, 1 + the number of its row, or 0.
};

// In a grid of one block, lists the changed members whose rows are cached and those whose rows are
// missing, and enters the latter in the cache. The free members move to the front, the newest
// first.
template <class T>
struct ListChanges {
  DualPoint point;
  WorkingSet set;
  const double* changes;
  double unit;  // The listed changes are multiples of this.
  RowCache<T> cache;
  const T** cachedRows;
  T* cachedChanges;
  int* missingPoints;
  T* missingChanges;
  RoundCounts* counts;

  struct Ranks {
    int cached;
    int missing;
    int free;
  };

  DEVICE void run() const {
    __shared__ Ranks ofThreads[THREADS];
    int variables[MEMBERS_PER_THREAD];
    unrolled<MEMBERS_PER_THREAD>(
        [&](int e) { variables[e] = place(e) >= 0 ? set.members[place(e)] : NO_MEMBER; });
    Ranks ranks = {};
    unrolled<MEMBERS_PER_THREAD>([&](int e) { enter<false>(variables[e], place(e), ranks); });
    ofThreads[threadIdx.x] = ranks;
    __syncthreads();  // Every thread has counted, and has read its members.
    ranks = {};
    for (unsigned t = 0; t < threadIdx.x; t++) {
      ranks = {ranks.cached + ofThreads[t].cached, ranks.missing + ofThreads[t].missing,
               ranks.free + ofThreads[t].free};
    }
    unrolled<MEMBERS_PER_THREAD>([&](int e) { enter<true>(variables[e], place(e), ranks); });
    if (threadIdx.x == THREADS - 1) {
      counts->cached = ranks.cached;
      counts->missing = ranks.missing;
      counts->free = ranks.free;
    }
  }

  DEVICE int place(int e) const {
    return int(set.count) - 1 - int(threadIdx.x) * MEMBERS_PER_THREAD - e;
  }

  // Counts a member, and if WRITE, puts it in its lists.
  template <bool WRITE>
  DEVICE void enter(int variable, int k, Ranks& ranks) const {
    if (variable == NO_MEMBER) {
      return;
    }
    const Index number = Index(cache.numbers[variable]) - 1;
    if (changes[k] != 0 && number >= 0 && number >= cache.stored - cache.capacity) {
      if (WRITE) {
        cachedRows[ranks.cached] = cache.rows + number % cache.capacity * point.slots;
        cachedChanges[ranks.cached] = T(changes[k] / unit);
      }
      ranks.cached++;
    } else if (changes[k] != 0) {
      if (WRITE) {
        missingPoints[ranks.missing] = point.points[variable];
        missingChanges[ranks.missing] = T(changes[k] / unit);
        cache.numbers[variable] =
            ranks.missing < cache.capacity ? double(cache.stored + ranks.missing + 1) : 0;
      }
      ranks.missing++;
    }
    if (point.canRise(variable) && point.canFall(variable)) {
      if (WRITE) {
        set.put(point, ranks.free, variable);
        set.places[variable] = ranks.free;
      }
      ranks.free++;
    }
  }
};
KERNEL(ListChanges)
