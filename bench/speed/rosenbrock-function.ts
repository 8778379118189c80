export type Numbers = Float64Array | number[];

/** The extended Rosenbrock function. It fills the gradient. */
export function rosenbrock(x: Numbers, gradient: Numbers): number {
  let sum = 0;
  for (let i = 0; i < x.length; i += 2) {
    const gap = x[i + 1] - x[i] * x[i];
    const rest = 1 - x[i];
    gradient[i] = -400 * x[i] * gap - 2 * rest;
    gradient[i + 1] = 200 * gap;
    sum += 100 * gap * gap + rest * rest;
  }
  return sum;
}
