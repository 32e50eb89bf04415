// Total-variation denoising by Beck and Teboulle's fast gradient projection, as a careful C
// programmer would write it: in float, with two vectorised passes an iteration and OpenMP.
//
// An untimed run finds the first iteration that reaches OBJECTIVE, so the timed ones pay for no
// stop rule. Prints that count, the median seconds and the objective, as JSON.
#include <math.h>
#include <omp.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_ITERATIONS = 5000, MOST_RUNS = 101, FEWEST_RUNS = 3 };

// The dual field is (p, q), down and across, and (r, s) is its extrapolation. They are zero in
// their last row and column, and have a row of zeros before them, so the divergence needs no cases.
typedef struct {
  long n;
  float lambda;
  double t;
  float *f, *u, *p, *q, *r, *s;
} State;

static float* plane(long n) {
  float* values = calloc((n + 2) * n, sizeof(float));
  if (!values) {
    fputs("There is not enough memory.\n", stderr);
    exit(1);
  }
  return values + n;
}

static void restart(State* state) {
  float* fields[] = {state->p, state->q, state->r, state->s};
  for (int i = 0; i < 4; i++) {
    memset(fields[i], 0, state->n * state->n * sizeof(float));
  }
  state->t = 1;
}

// u = f + λ·div(down, across)
static void primal(const State* state, const float* restrict down, const float* restrict across) {
  const long n = state->n;
  const float lambda = state->lambda;
  const float* restrict f = state->f;
  float* restrict u = state->u;
#pragma omp parallel for simd
  for (long i = 0; i < n * n; i++) {
    u[i] = f[i] + lambda * (down[i] - down[i - n] + across[i] - across[i - 1]);
  }
}

static inline void project(const State* state, long i, float down, float across, float momentum) {
  const float p = state->r[i] + down, q = state->s[i] + across;
  const float square = p * p + q * q;
  const float length = sqrtf(square), factor = 1 / (length > 1 ? length : 1);
  state->r[i] = factor * p + momentum * (factor * p - state->p[i]);
  state->s[i] = factor * q + momentum * (factor * q - state->q[i]);
  state->p[i] = factor * p;
  state->q[i] = factor * q;
}

// (p, q) = project((r, s) + ∇u / 8λ), and (r, s) goes on beyond it.
static void iterate(State* shared) {
  primal(shared, shared->r, shared->s);
  const State state = *shared;
  shared->t = (1 + sqrt(1 + 4 * state.t * state.t)) / 2;
  const float momentum = (state.t - 1) / shared->t, step = 1 / (8 * state.lambda);
  const long n = state.n;
#pragma omp parallel for firstprivate(state)
  for (long row = 0; row < n; row++) {
    const long below = row + 1 < n ? n : 0, last = row * n + n - 1;
    const float* u = state.u;
#pragma omp simd
    for (long i = row * n; i < last; i++) {
      project(&state, i, step * (u[i + below] - u[i]), step * (u[i + 1] - u[i]), momentum);
    }
    project(&state, last, step * (u[last + below] - u[last]), 0, momentum);
  }
}

static double objective(const State* state) {
  primal(state, state->p, state->q);
  const long n = state->n;
  const float *u = state->u, *f = state->f;
  double sum = 0;
#pragma omp parallel for reduction(+ : sum)
  for (long row = 0; row < n; row++) {
    const long below = row + 1 < n ? n : 0, last = row * n + n - 1;
    for (long i = row * n; i <= last; i++) {
      const double error = (double)u[i] - f[i], down = (double)u[i + below] - u[i];
      const double across = i < last ? (double)u[i + 1] - u[i] : 0;
      sum += error * error / 2 + state->lambda * sqrt(down * down + across * across);
    }
  }
  return sum;
}

static int ascending(const void* a, const void* b) {
  return (*(const double*)a > *(const double*)b) - (*(const double*)a < *(const double*)b);
}

static double medianSeconds(State* state, int iterations) {
  double seconds[MOST_RUNS], spent = 0;
  int runs = 0;
  for (; runs < FEWEST_RUNS || (spent < 3 && runs < MOST_RUNS); spent += seconds[runs++]) {
    const double start = omp_get_wtime();
    restart(state);
    for (int k = 0; k < iterations; k++) {
      iterate(state);
    }
    primal(state, state->p, state->q);
    seconds[runs] = omp_get_wtime() - start;
  }
  qsort(seconds, runs, sizeof seconds[0], ascending);
  return seconds[runs / 2];
}

int main(int count, char** arguments) {
  if (count != 6 || atol(arguments[2]) < 1 || atoi(arguments[5]) < 1) {
    fputs("Usage: denoise FLOATS_FILE SIDE LAMBDA OBJECTIVE THREADS\n", stderr);
    return 2;
  }
  const long n = atol(arguments[2]);
  State state = {n,        atof(arguments[3]), 1,        plane(n), plane(n),
                 plane(n), plane(n),           plane(n), plane(n)};
  FILE* file = fopen(arguments[1], "rb");
  if (!file || fread(state.f, sizeof(float), n * n, file) != (size_t)(n * n)) {
    fprintf(stderr, "%s does not hold %ld floats.\n", arguments[1], n * n);
    return 1;
  }
  fclose(file);
  omp_set_num_threads(atoi(arguments[5]));
  int iterations = 0;
  for (; objective(&state) > atof(arguments[4]) && iterations < MOST_ITERATIONS; iterations++) {
    iterate(&state);
  }
  const double seconds = medianSeconds(&state, iterations);
  printf("{\"iterations\":%d,\"seconds\":%e,\"objective\":%.12e}\n", iterations, seconds,
         objective(&state));
  return 0;
}
