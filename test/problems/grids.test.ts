import { expect, test } from 'vitest';
import { expectDerivatives, pointNear } from './expect-derivatives.js';
import { combustion, cuteObstacle, cuteTorsion, cvxbqp, journalBearing, minimalSurface, torsion } from './index.js';

function denseOf({ rows, columns, rowPointers, columnIndices, values }) {
  return Array.from({ length: rows }, (_, i) => {
    const row = new Array(columns).fill(0);
    for (let k = rowPointers[i]; k < rowPointers[i + 1]; k++) row[columnIndices[k]] = values[k];
    return row;
  });
}

/** Projected Jacobi steps, which owe nothing to the library. */
function relax({ start, lower, upper, gradient, hessian }) {
  const { rowPointers, columnIndices, values } = hessian(start);
  const diagonal = start.map((_, i) => values[columnIndices.indexOf(i, rowPointers[i])] || 1);
  const x = start.slice();
  for (let step = 0; step < 1000; step++) {
    const g = gradient(x);
    for (let i = 0; i < x.length; i++) x[i] = Math.min(Math.max(x[i] - (0.8 * g[i]) / diagonal[i], lower[i]), upper[i]);
  }
  return x;
}

test.each([
  torsion(4, 3),
  torsion(1, 3),
  journalBearing(4, 3, 0.5),
  combustion(4, 3),
  minimalSurface(4, 3, 0.4),
  cuteTorsion(3, 5),
  cuteObstacle('BM', 5),
  cvxbqp(12),
  cvxbqp(12, 0.5),
])('the derivatives of $name agree with differences', ({ start, value, gradient, fillGradient, hessian, pattern }) => {
  const x = pointNear(Array.from(start));
  const g = gradient(x);
  expectDerivatives((point) => [value(point)], [g], x);
  expectDerivatives(gradient, denseOf(hessian(x)), x);
  expect(hessian(x)).toMatchObject(pattern);
  const out = start.map(() => NaN);
  fillGradient(x, out);
  expect(out).toEqual(g);
});

// The last four are the values recorded in CUTE, and the others come from an independent implementation.
test.each([
  { ...torsion(10), minimum: -0.4099451729 },
  { ...journalBearing(10), minimum: -0.1788236321 },
  { ...combustion(10), minimum: -5.59247894 },
  { ...minimalSurface(10), minimum: 1.448443297 },
  { ...cuteTorsion(1, 10), minimum: -0.4923418537 },
  { ...cuteTorsion(1, 22), minimum: -0.4560877127 },
  { ...cuteObstacle('AE', 10), minimum: 1.397897559 },
  { ...cuteObstacle('AE', 32), minimum: 1.748270032 },
])('$name has its known minimum', (problem) => {
  expect(problem.value(relax(problem)) / problem.minimum).toBeCloseTo(1, 8);
});

test('CVXBQP1 has its known minimum, at the lower bounds', () => {
  const { value, lower } = cvxbqp(10_000);
  expect(value(lower)).toBeCloseTo(2250225, 3);
});
