// The fit of ../fit-problem.ts by MINPACK's lmder, with the exact Jacobian and the tolerance that its manual advises.
// The problem is the number of points, the start, x and y. ../external.ts describes the other messages.
#include <cminpack.h>
#include <float.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

enum { N = 5 };

static double *x, *y;

static int model(void *unused, int m, int n, const double *p, double *r, double *J, int stride, int wanted) {
  for (int i = 0; i < m; i++) {
    double u = (x[i] - p[3]) / p[4], decay = exp(-p[1] * x[i]), peak = exp(-u * u);
    if (wanted == 1) {
      r[i] = p[0] * decay + p[2] * peak - y[i];
      continue;
    }
    double by_centre = 2 * p[2] * peak * u / p[4];
    double row[N] = {decay, -p[0] * x[i] * decay, peak, by_centre, by_centre * u};
    for (int j = 0; j < N; j++) J[i + j * stride] = row[j];
  }
  return 0;
}

static double *read_numbers(int count) {
  double *numbers = malloc(count * sizeof(double));
  for (int i = 0; i < count; i++)
    if (scanf("%lf", numbers + i) != 1) exit(0);
  return numbers;
}

static double milliseconds(void) {
  struct timespec now;
  clock_gettime(CLOCK_MONOTONIC, &now);
  return 1e3 * now.tv_sec + 1e-6 * now.tv_nsec;
}

int main(void) {
  int m = *read_numbers(1), pivots[N], room = 5 * N + m;
  double *start = read_numbers(N), p[N];
  x = read_numbers(m);
  y = read_numbers(m);
  double *r = malloc(m * sizeof *r), *J = malloc(m * N * sizeof *J), *work = malloc(room * sizeof *work);
  for (;;) {
    double duration = *read_numbers(1), begin = milliseconds(), elapsed;
    int count = 0;
    do {
      memcpy(p, start, sizeof p);
      lmder1(model, NULL, m, N, p, r, J, m, sqrt(DBL_EPSILON), pivots, work, room);
      count++;
    } while ((elapsed = milliseconds() - begin) < duration);
    printf("[%.6g, [%.17g, %.17g, %.17g, %.17g, %.17g]]\n", elapsed / count, p[0], p[1], p[2], p[3], p[4]);
    fflush(stdout);
  }
}
