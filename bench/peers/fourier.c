// Times FFTW's real 2-D transform of SIDE × SIDE floats with a measured plan, on one thread. Prints
// the version, the mean seconds of a transform, and the largest modulus in the spectrum.
#include <fftw3.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

static double now(void) {
  struct timespec time;
  clock_gettime(CLOCK_MONOTONIC, &time);
  return time.tv_sec + 1e-9 * time.tv_nsec;
}

static double meanSeconds(fftwf_plan plan, double duration) {
  const double start = now();
  long runs = 0;
  do {
    fftwf_execute(plan);
    runs++;
  } while (now() - start < duration);
  return (now() - start) / runs;
}

int main(int count, char** arguments) {
  const long side = count == 2 ? atol(arguments[1]) : 0;
  if (side < 1 || side > 32768) {
    fputs("Usage: fourier SIDE, from 1 to 32768\n", stderr);
    return 2;
  }
  const long kept = side * (side / 2 + 1);
  float* x = fftwf_alloc_real(side * side);
  fftwf_complex* spectrum = fftwf_alloc_complex(kept);
  if (!x || !spectrum) {
    fputs("There is not enough memory.\n", stderr);
    return 1;
  }
  // Planning overwrites the arrays, so the input comes after.
  const fftwf_plan plan = fftwf_plan_dft_r2c_2d(side, side, x, spectrum, FFTW_MEASURE);
  for (long i = 0; i < side * side; i++) {
    x[i] = (i * i % 1009 - 504) / 512.0f;
  }
  meanSeconds(plan, 1);
  const double seconds = meanSeconds(plan, 5);
  double peak = 0;
  for (long i = 0; i < kept; i++) {
    peak = fmax(peak, hypot(spectrum[i][0], spectrum[i][1]));
  }
  printf("%s %.6e %.9e\n", fftwf_version, seconds, peak);
  fftwf_destroy_plan(plan);
  fftwf_free(spectrum);
  fftwf_free(x);
  return 0;
}
