import { describe, it } from 'vitest';
import { minimize } from '../../../../../src/index.js';
import { trustRegion } from '../../../../../src/methods/trust-region.js';
import { doublingRegion } from '../../../../../src/solvers/trust-region/radii/doubling-region.js';
import { hookStep } from '../../../../../src/solvers/trust-region/steps/hook-step.js';
import { bfgs } from '../../../../../src/solvers/trust-region/models/quasi-newton.js';
import { expectClose } from '../../../../bindings/steps/support.js';

/** The points tried until the first step is taken, on (x − 10)²/2 from 0 unless `f` says otherwise. B starts as 1. */
function firstTrials(parts, f = (x) => (x - 10) ** 2 / 2) {
  const points = [];
  minimize(([x]) => (points.push(x), f(x)), [0], {
    gradient: ([x]) => [x - 10],
    method: trustRegion({ model: bfgs(), step: hookStep({ tolerance: 1e-10 }), scaled: false, ...parts }),
    onIteration: () => 'stop',
  });
  return points.slice(1);
}

const walled = (wall, height) => (x) => (x > wall ? height : (x - 10) ** 2 / 2);

describe('doublingRegion', () => {
  it.each([
    ['doubles up to the Newton step while the model is accurate', undefined, [1, 2, 4, 10]],
    ['returns from a doubling that gave less decrease', walled(3, 45), [1, 2, 4, 2]],
    ['returns from a value that is not finite', walled(3, NaN), [1, 2, 4, 2]],
    ['takes a step that was predicted poorly', walled(0.5, 45), [1]],
    ['shrinks to the minimum of a parabola, and then does not double', walled(0.5, 60), [1, 0.25]],
    ['shrinks to a tenth at least', walled(0.5, 1e9), [1, 0.1]],
  ])('%s', (_, f, points) => expectClose(firstTrials(doublingRegion(), f), points, 1e-9));

  it.each(['acceptance', 'radius'])('does not hold a step back with its %s alone', (part) => {
    const alone = { radius: () => ({ first: () => 1, next: () => 1 }), [part]: doublingRegion()[part] };
    expectClose(firstTrials(alone), [1], 1e-9);
  });
});

describe('hookStep', () => {
  it.each([
    [7, 10],
    [6, 6],
  ])('takes a Newton step of 10 only within 1.5 radii: the radius %d gives %d', (firstRadius, point) =>
    expectClose(firstTrials({ radius: doublingRegion({ firstRadius }).radius }), [point], 1e-9),
  );
});
