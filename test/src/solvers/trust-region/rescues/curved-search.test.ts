import { expect, test } from 'vitest';
import { withWorkspace } from '../../../../../bindings/workspace.js';
import { curvedSearch } from '../../../../../src/solvers/trust-region/rescues/curved-search.js';
import { runSync } from '../../../../../src/run/task.js';
import { vectorOf } from '../../../../bindings/steps/support.js';

/** Searches along the straight step 1 from f = 0, and gives the points tried. */
function search(f, parameters, noise = 0) {
  return withWorkspace((workspace) => {
    const tried = [];
    const context = {
      *valueAt({ values: [t] }) {
        yield* [];
        tried.push(t);
        return f(t);
      },
    };
    const trial = { step: vectorOf(workspace, [1]), reference: 0, predictedDecrease: 1, noise };
    const found = runSync(curvedSearch(parameters)(context, {}, {}).rescue(trial, workspace.vector(1)));
    return { found, tried };
  });
}

test('the first point with a sufficient decrease is taken, past values that are not finite', () => {
  const f = (t) => (t > 0.4 ? Infinity : 3 * t * t - t);
  expect(search(f)).toEqual({ found: true, tried: [0.5, 0.25] });
  expect(search(f, { threshold: 0.5 })).toEqual({ found: true, tried: [0.5, 0.25, 0.125] });
  expect(search(f, { contraction: 0.1 })).toEqual({ found: true, tried: [0.1] });
});

test('it gives up at its limit, or once the decrease would be lost in rounding', () => {
  expect(search((t) => t, { mostTrials: 2 })).toEqual({ found: false, tried: [0.5, 0.25] });
  expect(search((t) => t, {}, 0.2)).toEqual({ found: false, tried: [0.5, 0.25, 0.125] });
});
