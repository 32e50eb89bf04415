// Measures what this machine gives plain C on THREADS threads, and prints it as JSON: the bytes a
// second of streaming through memory, and the operations a second of fused multiply-adds.
#include <omp.h>
#include <stdio.h>
#include <stdlib.h>

#if defined(__AVX512F__)
#define VECTOR_BYTES 64
#elif defined(__AVX__)
#define VECTOR_BYTES 32
#else
#define VECTOR_BYTES 16
#endif

typedef float Floats __attribute__((vector_size(VECTOR_BYTES)));
typedef double Doubles __attribute__((vector_size(VECTOR_BYTES)));

// Twelve chains cover the latency of two FMA units, and fit in sixteen registers.
enum { ARRAY_BYTES = 256 << 20, CHAINS = 12, STEPS = 10000000, TRIALS = 15 };

static const long COUNT = ARRAY_BYTES / sizeof(Doubles);
static Doubles *x, *y, *z;
static volatile double sink;

// Each of these returns the work that it did.

static double streamRead(int threads) {
  double total = 0;
#pragma omp parallel num_threads(threads) reduction(+ : total)
  {
    Doubles even = {0}, odd = {0};
#pragma omp for
    for (long i = 0; i < COUNT; i += 2) {
      even += x[i] * y[i];
      odd += x[i + 1] * y[i + 1];
    }
    for (unsigned lane = 0; lane < sizeof even / sizeof even[0]; lane++) {
      total += even[lane] + odd[lane];
    }
  }
  sink = total;
  return 2.0 * ARRAY_BYTES;
}

static double streamTriad(int threads) {
#pragma omp parallel for num_threads(threads)
  for (long i = 0; i < COUNT; i++) {
    z[i] = x[i] + 0.5 * y[i];
  }
  return 3.0 * ARRAY_BYTES;
}

// Every lane of every chain differs and reaches the sink, so the compiler can drop none.
#define FMA_LOOP(name, Vector, Scalar)                                  \
  static double name(int threads) {                                     \
    const int lanes = sizeof(Vector) / sizeof(Scalar);                  \
    double total = 0;                                                   \
    _Pragma("omp parallel num_threads(threads) reduction(+ : total)") { \
      Vector sums[CHAINS], half = (Vector){0} + (Scalar)0.5;            \
      for (int chain = 0; chain < CHAINS; chain++)                      \
        for (int lane = 0; lane < lanes; lane++)                        \
          sums[chain][lane] = chain * lanes + lane + sink;              \
      for (int step = 0; step < STEPS; step++) {                        \
        for (int chain = 0; chain < CHAINS; chain++)                    \
          sums[chain] = sums[chain] * half + half;                      \
      }                                                                 \
      for (int chain = 1; chain < CHAINS; chain++)                      \
        sums[0] += sums[chain];                                         \
      for (int lane = 0; lane < lanes; lane++)                          \
        total += sums[0][lane];                                         \
    }                                                                   \
    sink = total;                                                       \
    return 2.0 * threads * STEPS * CHAINS * lanes;                      \
  }

FMA_LOOP(multiplyFloats, Floats, float)
FMA_LOOP(multiplyDoubles, Doubles, double)

static int ascending(const void* a, const void* b) {
  return (*(const double*)a > *(const double*)b) - (*(const double*)a < *(const double*)b);
}

// Kernels are timed by their median too.
static double medianRate(double (*loop)(int), int threads) {
  double rates[TRIALS];
  for (int trial = 0; trial < TRIALS; trial++) {
    const double start = omp_get_wtime();
    const double work = loop(threads);
    rates[trial] = work / (omp_get_wtime() - start);
  }
  qsort(rates, TRIALS, sizeof rates[0], ascending);
  return rates[TRIALS / 2];
}

int main(int count, char** arguments) {
  const int threads = count == 2 ? atoi(arguments[1]) : 0;
  if (threads < 1) {
    fputs("Usage: limits THREADS\n", stderr);
    return 2;
  }
  x = aligned_alloc(VECTOR_BYTES, ARRAY_BYTES);
  y = aligned_alloc(VECTOR_BYTES, ARRAY_BYTES);
  z = aligned_alloc(VECTOR_BYTES, ARRAY_BYTES);
  if (!x || !y || !z) {
    fputs("There is not enough memory.\n", stderr);
    return 1;
  }
#pragma omp parallel for num_threads(threads)
  for (long i = 0; i < COUNT; i++) {
    x[i] = y[i] = z[i] = (Doubles){0} + (double)i;
  }
  printf("{\"read\":%e,", medianRate(streamRead, threads));
  printf("\"triad\":%e,", medianRate(streamTriad, threads));
  printf("\"f32\":%e,", medianRate(multiplyFloats, threads));
  printf("\"f64\":%e,", medianRate(multiplyDoubles, threads));
  printf("\"f32_alone\":%e}\n", medianRate(multiplyFloats, 1));
  return 0;
}
