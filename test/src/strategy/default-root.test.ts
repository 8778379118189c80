import { expect, test } from 'vitest';
import { findRoot, findRootAsync } from '../../../src/index.js';
import { newtonDogleg, strscne } from '../../../src/methods.js';
import { equationSystems } from '../../problems/equations/index.js';
import { freudensteinRoth } from '../../problems/index.js';
import { expectSolution } from '../../solutions.js';

const { cos, exp } = Math;
const circleAndLine = ([x, y]) => [x * x + y * y - 1, x + y - 3];

test('a later method passes the minimum of ‖F‖ that traps the first, and the result names it', async () => {
  const { residuals, start } = freudensteinRoth;
  expect(findRoot(residuals, start, { method: newtonDogleg() }).status).toBe('stalled');
  const result = findRoot(residuals, start);
  expectSolution(result, [5, 4]);
  expect(result.method).toBe('newtonDogleg+levenbergMarquardt+lstr+undampedNewton');
  expect(await findRootAsync(async (x) => residuals(x), start)).toEqual(result);
});

test('the limits hold for all methods together, and the best point of any comes back', () => {
  const { residuals, start } = freudensteinRoth;
  const whole = findRoot(residuals, start).evaluations.function;
  for (let maxEvaluations = 5; maxEvaluations < whole - 20; maxEvaluations += 37) {
    const norms = [];
    const F = (x) => (norms.push(Math.hypot(...residuals(x))), residuals(x));
    const result = findRoot(F, start, { maxEvaluations });
    expect(result.status).toBe('evaluation-limit');
    expect(norms).toHaveLength(maxEvaluations);
    expect(result.residualNorm).toBeCloseTo(Math.min(...norms), 10);
  }
});

test.each([
  ['a circle and a line that misses it', circleAndLine, [2, 0]],
  ['a raised cosine', ([x]) => [cos(x) + 2], [1]],
  ['a bell', ([x]) => [exp(-x * x)], [0.01]],
  ['an exponential', ([x]) => [exp(x)], [0]],
  ['a hyperbola', ([x]) => [1 / x], [1]],
  ['a valley that levels off', ([x, y]) => [1e4 * x * y - 1, exp(-x) + exp(-y) + 1], [0, 1]],
])('%s has no root, and the run ends well within the limits', (_, F, start) => {
  const { status, iterations } = findRoot(F, start);
  expect(status).toBe('stalled');
  expect(iterations).toBeLessThan(1200);
});

test('with bounds, the diagnostics describe the point that comes back', () => {
  for (const options of [{ lower: -9 }, { method: strscne() }]) {
    expect(findRoot(circleAndLine, [2, 0], options).diagnostics).toMatchObject({ failure: 'local-minimum', rank: 1 });
  }
  expect(findRoot(([x]) => [x - 4], [1], { upper: 3 }).diagnostics.failure).toBe('blocked-by-bounds');
});

test('a start at a root on a bound stays there', () => {
  expect(findRoot(([x]) => [x], [0], { lower: 0 })).toMatchObject({ status: 'converged', x: Float64Array.of(0) });
});

test('a singular root whose last digits come slowly is recognized', () => {
  const { residuals, start } = equationSystems[6](24);
  const result = findRoot(
    residuals,
    start.map((x) => 10 * x),
  );
  expect(result.status).toBe('converged');
  expect(result.residualNorm).toBeLessThan(1e-15);
});
