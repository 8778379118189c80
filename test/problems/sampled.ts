// Large problems for the randomized methods, whose residuals take far less work than their Jacobians.
import { type Point, tabulate } from './problem.js';

const { cos, exp, log, max, min, sin, sqrt } = Math;
const each = (x: Point, entry: (value: number, i: number) => number) => Float64Array.from(x).map(entry);
const logistic = (z: number) => 1 / (1 + exp(-z));

/** Problems of Lukšan, Matonoha and Vlček, "Problems for nonlinear least squares and nonlinear equations". */
export const blackBoxes = {
  'Strictly convex': (n: number) => ({
    start: tabulate(n, (i) => (i + 1) / n),
    residuals: (x: Point) => each(x, (value) => exp(value) - 1),
  }),
  Logarithmic: (n: number) => ({
    start: tabulate(n, () => 1),
    residuals: (x: Point) => each(x, (value) => log(1 + value) - value / n),
  }),
  'Broyden tridiagonal': (n: number) => ({
    start: tabulate(n, () => -1),
    residuals: (x: Point) => each(x, (value, i) => (3 - 2 * value) * value + 1 - (x[i - 1] ?? 0) - (x[i + 1] ?? 0)),
  }),
  'Chained Powell': (n: number) => ({
    start: tabulate(n, (i) => [3, -1, 0, 1][i % 4]),
    residuals: (x: Point) =>
      tabulate(n / 2 - 1, (k) => {
        const [a, b, c, d] = tabulate(4, (j) => x[2 * k + j]);
        return [a + 10 * b, sqrt(5) * (c - d), (b - 2 * c) ** 2, sqrt(10) * (a - d) ** 2];
      }).flat(),
  }),
  'Extended Rosenbrock': (n: number) => ({
    start: tabulate(n, (i) => (i % 2 ? 1 : 5)),
    residuals: (x: Point) => each(x, (value, i) => (i % 2 ? 1 - x[i - 1] : 10 * (x[i + 1] - value ** 2))),
  }),
};

/** Standard normal numbers from uniform ones, by the transform of Box and Muller. */
export const normals = (count: number, uniform: () => number) =>
  tabulate(count, () => sqrt(-2 * log(1 - uniform())) * cos(2 * Math.PI * uniform()));

/** The discrete integral equation of Moré and Cosnard, with F by running sums. */
export function integralEquation(n: number) {
  const h = 1 / (n + 1);
  const t = (i: number) => (i + 1) * h;
  const entry = (x: Point, i: number, j: number) =>
    (i === j ? 1 : 0) + 1.5 * h * (x[j] + t(j) + 1) ** 2 * t(min(i, j)) * (1 - t(max(i, j)));
  return {
    residuals(x: Point) {
      const cubes = each(x, (value, j) => (value + t(j) + 1) ** 3);
      let [below, above] = [0, cubes.reduce((total, cube, j) => total + (1 - t(j)) * cube, 0)];
      return each(x, (value, i) => {
        below += t(i) * cubes[i];
        above -= (1 - t(i)) * cubes[i];
        return value + (h / 2) * ((1 - t(i)) * below + t(i) * above);
      });
    },
    jacobian(x: Point, out: Float64Array) {
      for (let i = 0; i < n; i++) for (let j = 0; j < n; j++) out[i * n + j] = entry(x, i, j);
    },
    entries(x: Point, { rows, columns }: { rows: Int32Array; columns: Int32Array }, out: Float64Array) {
      for (let k = 0; k < out.length; k++) out[k] = entry(x, rows[k], columns[k]);
    },
  };
}

/** Features a_i, and labels b_i that follow a logistic model of them. */
function labelled(count: number, n: number) {
  const features = tabulate(count, (i) =>
    Float64Array.from(tabulate(n, (j) => Math.SQRT2 * sin((i + 1) * (j + 1) * sqrt(j + 1.5) + j + 1))),
  );
  const chance = (x: Point, i: number) => {
    let z = 0;
    for (let j = 0; j < n; j++) z += features[i][j] * x[j];
    return logistic(z);
  };
  const truth = tabulate(n, (j) => (4 * cos(j + 1)) / sqrt(n));
  const labels = tabulate(count, (i) => Number((0.6180339887498949 * (i + 1)) % 1 < chance(truth, i)));
  return { features, labels, chance, start: tabulate(n, () => 0) };
}

/** The residuals b_i − σ(a_iᵀx). */
export function sigmoidFit(m: number, n: number) {
  const { features, labels, chance, start } = labelled(m, n);
  return {
    start,
    residuals: (x: Point) => labels.map((label, i) => label - chance(x, i)),
    rows(x: Point, indices: Int32Array, out: Float64Array) {
      indices.forEach((i, k) => {
        const p = chance(x, i);
        for (let j = 0; j < n; j++) out[k * n + j] = -p * (1 - p) * features[i][j];
      });
    },
  };
}

/** The gradient Σ (σ(a_iᵀx) − b_i)·a_i of logistic regression, on features whose sizes span a factor of ten. */
export function logisticGradient(termCount: number, n: number) {
  const { features, labels, chance, start } = labelled(termCount, n);
  for (const a of features) a.forEach((value, j) => (a[j] = value * 10 ** (-j / (n - 1))));
  return {
    start,
    termCount,
    residuals(x: Point) {
      const total = new Float64Array(n);
      features.forEach((a, i) => {
        const misfit = chance(x, i) - labels[i];
        for (let j = 0; j < n; j++) total[j] += misfit * a[j];
      });
      return total;
    },
    terms(x: Point, indices: Int32Array, out: Float64Array) {
      for (const i of indices) {
        const [a, p] = [features[i], chance(x, i)];
        for (let j = 0; j < n; j++) for (let k = 0; k < n; k++) out[j * n + k] += p * (1 - p) * a[j] * a[k];
      }
    },
  };
}
