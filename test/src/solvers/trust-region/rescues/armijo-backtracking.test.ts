import { expect, test } from 'vitest';
import { withWorkspace } from '../../../../../bindings/workspace.js';
import { armijoBacktracking } from '../../../../../src/solvers/trust-region/rescues/armijo-backtracking.js';
import { runSync } from '../../../../../src/run/task.js';

/** Searches along the step 1, where f(α) is given. `pair` is an earlier step and its change of gradient. */
function search(parameters, f, { pair, ...trial } = {}) {
  return withWorkspace((workspace) => {
    const [step, out, s, y] = [1, 0, ...(pair ?? [0, 0])].map((entry) => {
      const vector = workspace.vector(1);
      vector.fill(entry);
      return vector;
    });
    const tried = [];
    function* valueAt({ values: [multiple] }) {
      tried.push(multiple);
      yield* [];
      return f(multiple);
    }
    const rescue = armijoBacktracking(parameters)({ valueAt });
    rescue.reset();
    if (pair) rescue.update(s, y);
    const found = runSync(rescue.rescue({ step, slope: -1, reference: 0, noise: 0, ...trial }, out));
    return { taken: found ? out.values[0] : undefined, tried };
  });
}

/** Below zero up to α = 0.1. */
const parabola = (multiple) => multiple * (10 * multiple - 1);

test('it contracts until f is below the reference', () => {
  expect(search({}, parabola)).toEqual({ taken: 0.075, tried: [0.3, 0.15, 0.075] });
  expect(search({}, parabola, { reference: 1 }).taken).toBe(0.3);
  expect(search({ firstMultiple: 0.5, contraction: 0.125 }, parabola).tried).toEqual([0.5, 0.0625]);
});

test('the slope and the quadratic term each tighten the condition', () => {
  expect(search({ slopeShare: 0.5 }, parabola).taken).toBe(0.0375);
  expect(search({ slopeShare: 0.5, lipschitzWeight: 1, firstLipschitz: 20 }, parabola).taken).toBe(0.01875);
});

test.each([
  ['L₀ before any step', undefined, 2],
  ['the last step', [0.5, -2], 0.25],
  ['the older estimate if the gradient did not change', [1, 0], 2],
  ['a ceiling if f was nearly linear', [1, 1e-100], 1024],
])("'lipschitz' starts from %s", (_, pair, first) => {
  expect(search({ firstMultiple: 'lipschitz' }, parabola, { pair }).tried[0]).toBe(first);
});

test('it passes over values that are not finite', () => {
  expect(search({}, (multiple) => (multiple > 0.1 ? Infinity : -1)).taken).toBe(0.075);
});

test.each([
  ['after the most trials', { mostTrials: 4 }, {}, 4],
  ['at the rounding error of f', {}, { noise: 0.1 }, 2],
  ['at once on a step that is not downhill', {}, { slope: 0 }, 0],
])('it gives up %s', (_, parameters, trial, calls) => {
  const { taken, tried } = search(parameters, () => 1, trial);
  expect([taken, tried.length]).toEqual([undefined, calls]);
});
