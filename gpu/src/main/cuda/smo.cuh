// Sequential minimal optimisation with second-order choice of the pair (Fan, Chen and Lin, 2005),
// by one block that holds the working set in its registers.
#pragma once

#include "working_set.cuh"

// What the block needs to know of a member that it has chosen. The key has 21 bits of its merit,
// which are plenty for a choice, and then its place. A key of 0 stands for no member.
template <class T>
struct Candidate {
  unsigned key;
  T gradient;
  T diagonal;
  double room;

  DEVICE unsigned place() const { return key % LARGEST_SET; }
};

// A thread's members, which lie THREADS apart. The gradients are relative to their group's bias, so
// that the precision of the kernel values is enough for them. The variables stay in double, as
// their distances from both bounds.
template <class T>
struct Members {
  T gradient[MEMBERS_PER_THREAD];
  T diagonal[MEMBERS_PER_THREAD];
  double above[MEMBERS_PER_THREAD];
  double below[MEMBERS_PER_THREAD];
  // A bit for each member
  unsigned rising;
  unsigned falling;
  unsigned inFirstGroup;

  DEVICE static unsigned place(int e) { return e * THREADS + threadIdx.x; }

  DEVICE static unsigned keyOf(float merit, int e) {
    return ordered(merit) / LARGEST_SET * LARGEST_SET + place(e);
  }

  DEVICE void setRoom(int e, double up, double down) {
    above[e] = up;
    below[e] = down;
    rising = (rising & ~(1u << e)) | unsigned(__double_as_longlong(up) > 0) << e;
    falling = (falling & ~(1u << e)) | unsigned(__double_as_longlong(down) > 0) << e;
  }

  DEVICE void move(unsigned k, double step) {
    if (k % THREADS == threadIdx.x) {
      unrolled<MEMBERS_PER_THREAD>([&](int e) {
        if (place(e) == k) {
          setRoom(e, above[e] - step, below[e] + step);
        }
      });
    }
  }

  // Returns to all threads the member with the largest key. Choices to rise and to fall alternate,
  // and each has shared memory of its own, so one barrier is enough.
  template <bool RISE>
  DEVICE Candidate<T> choose(unsigned own) const {
    constexpr int WARPS = THREADS / WARP;
    __shared__ Candidate<T> ofWarps[WARPS];
    const unsigned key = largestInWarp(own);
    if (key % WARP == threadIdx.x % WARP) {
      Candidate<T> best = {key, 0, 0, 0};
      unrolled<MEMBERS_PER_THREAD>([&](int e) {
        if (place(e) == best.place()) {
          best = {key, gradient[e], diagonal[e], RISE ? above[e] : below[e]};
        }
      });
      ofWarps[threadIdx.x / WARP] = best;
    }
    __syncthreads();  // Every warp has named its candidate.
    unsigned largest = 0;
    unrolled<WARPS>([&](int w) { largest = ofWarps[w].key > largest ? ofWarps[w].key : largest; });
    return ofWarps[largest % THREADS / WARP];
  }
};

// Takes steps, in each group by turns, until no pair violates optimality by more than the tolerance
// or the limit is reached. The grid is one block.
template <class T>
struct SolveWorkingSet {
  DualPoint point;
  Biases biases;
  double violation;
  WorkingSet set;
  const T* kernel;
  double tolerance;
  double leastCurvature;
  Index limit;
  double* changes;
  RoundCounts* counts;

  DEVICE void run() const {
    Members<T> own = load();
    const T unit = T(1 / violation);
    const T least = T(tolerance);
    const T flat = T(leastCurvature);
    int steps = 0;
    bool first = true;
    for (int solved = 0; solved < point.groups && steps<limit; first ^= point.groups> 1) {
      const unsigned group = first ? own.inFirstGroup : ~own.inFirstGroup;
      // i has the largest gradient of those that can rise.
      unsigned key = 0;
      forEachMember([&](int e) {
        const unsigned next = own.keyOf(float(unit * own.gradient[e]), e);
        key = (own.rising & group) >> e & 1 && next > key ? next : key;
      });
      const Candidate<T> i = own.template choose<true>(key);
      // j gains most with it, (Gᵢ − Gⱼ)² / curvature.
      T rowI[MEMBERS_PER_THREAD];
      readRow(i.place(), rowI);
      key = 0;
      forEachMember([&](int e) {
        const T slope = i.gradient - own.gradient[e];
        const float scaled = float(unit * slope);
        const T curvature = fmax(i.diagonal + own.diagonal[e] - 2 * rowI[e], flat);
        const unsigned next = own.keyOf(__fdividef(scaled * scaled, float(curvature)), e);
        key = (own.falling & group) >> e & 1 && slope > least && next > key ? next : key;
      });
      const Candidate<T> j = own.template choose<false>(i.key == 0 ? 0 : key);
      if (j.key == 0) {
        solved++;
        continue;
      }
      T rowJ[MEMBERS_PER_THREAD];
      readRow(j.place(), rowJ);
      const T between = __ldg(kernel + (i.place() * unsigned(set.count) + j.place()));
      const T newton =
          (i.gradient - j.gradient) / fmax(i.diagonal + j.diagonal - 2 * between, flat);
      const double step = smaller(newton, smaller(i.room, j.room));
      const T rounded = T(step);
      forEachMember([&](int e) { own.gradient[e] -= rounded * (rowI[e] - rowJ[e]); });
      own.move(i.place(), step);
      own.move(j.place(), -step);
      solved = 0;
      steps++;
    }
    save(own);
    if (threadIdx.x == 0) {
      counts->steps = steps;
    }
  }

  // Numbers that are not negative have the order of their bits, which most GPUs compare faster.
  DEVICE static double smaller(double a, double b) {
    return __double_as_longlong(a) < __double_as_longlong(b) ? a : b;
  }

  template <class Body>
  DEVICE void forEachMember(Body body) const {
    unrolled<MEMBERS_PER_THREAD / 2>(body);
    if (set.count > LARGEST_SET / 2) {
      unrolled<MEMBERS_PER_THREAD / 2>([&](int e) { body(MEMBERS_PER_THREAD / 2 + e); });
    }
  }

  DEVICE void readRow(unsigned k, T* row) const {
    const T* start = kernel + k * unsigned(set.count);
    unrolled<MEMBERS_PER_THREAD>([&](int e) {
      const unsigned column = Members<T>::place(e);
      row[e] = column < unsigned(set.count) ? __ldg(start + column) : T(0);
    });
  }

  DEVICE int member(int e) const {
    return Members<T>::place(e) < set.count ? set.members[Members<T>::place(e)] : NO_MEMBER;
  }

  DEVICE Members<T> load() const {
    Members<T> own = {};
    unrolled<MEMBERS_PER_THREAD>([&](int e) {
      const int i = member(e);
      if (i != NO_MEMBER) {
        own.gradient[e] = T(biases.slope(point, i));
        own.diagonal[e] = kernel[own.place(e) * (set.count + 1)];
        own.inFirstGroup |= unsigned(point.isInFirstGroup(i)) << e;
        own.setRoom(e, point.upper[i] - point.beta[i], point.beta[i] - point.lower[i]);
      }
    });
    return own;
  }

  // One bound is 0, and the distance from that one has all the digits of the variable.
  DEVICE void save(const Members<T>& own) const {
    unrolled<MEMBERS_PER_THREAD>([&](int e) {
      const int i = member(e);
      if (i != NO_MEMBER) {
        const double lower = point.lower[i];
        const double upper = point.upper[i];
        const double inside = clamped(lower == 0 ? own.below[e] : -own.above[e], lower, upper);
        const double beta = own.above[e] == 0 ? upper : own.below[e] == 0 ? lower : inside;
        changes[own.place(e)] = beta - point.beta[i];
        point.beta[i] = beta;
      }
    });
  }
};
KERNEL(SolveWorkingSet)
