import { describe, expect, it } from 'vitest';
import { bfgs, factoredBfgs, limitedMemory } from '../../../../../src/solvers/trust-region/models/quasi-newton.js';
import { diagonal, expectClose } from '../../../../bindings/steps/support.js';
import { afterSteps, columnsOf, diagonalQuadratic } from '../scripted-run.js';

const bowl = diagonalQuadratic([1, 4]);
const saddle = diagonalQuadratic([1, -4]);
const down = [0, -0.5];

function expectDiagonal(part, problem, steps, entries, read = columnsOf) {
  expectClose(afterSteps(part, problem, steps, read).seen.flat(), diagonal(entries).flat(), 1e-14);
}

describe.each([bfgs, factoredBfgs])('$name', (model) => {
  it('rescales before the first update only', () => {
    expectDiagonal(model(), bowl, [down], [4, 4]);
    expectDiagonal(model(), bowl, [down, [-0.5, 0]], [1, 4]);
  });

  it('starts from a number or from a rule', () => {
    expectDiagonal(model({ firstCurvature: 7, rescale: false }), bowl, [down], [7, 4]);
    expectDiagonal(model({ firstCurvature: ({ value }) => value, rescale: false }), bowl, [down], [2.5, 4]);
  });

  it('skips a concave pair by default', () => expectDiagonal(model(), saddle, [down], [1, 1]));

  it('keeps a fifth of its curvature along a damped pair', () =>
    expectDiagonal(model({ concave: 'damp' }), saddle, [down], [1, 0.2]));

  it('names a bad parameter', () => {
    expect(() => model({ firstCurvature: 0 })).toThrow(`firstCurvature of ${model.name}`);
  });
});

it('lets only the unfactored model turn indefinite', () => {
  expectDiagonal(bfgs({ concave: 'update' }), saddle, [down], [1, -4]);
  expect(() => factoredBfgs({ concave: 'update' })).toThrow(RangeError);
});

describe('limitedMemory', () => {
  it('forgets the oldest pair', () => {
    expectDiagonal(limitedMemory({ memory: 2 }), bowl, [down, [-0.5, 0]], [1, 4]);
    expectDiagonal(limitedMemory({ memory: 1 }), bowl, [down, [-0.5, 0]], [1, 1]);
  });

  it('with leastMemory, forgets a pair only if the curvature has changed since', () => {
    const steps = [down, [-0.5, -0.1]];
    const [value, gradient] = [
      ([x, y]) => (x + y) ** 4 + x * x,
      ([x, y]) => [4 * (x + y) ** 3 + 2 * x, 4 * (x + y) ** 3],
    ];
    const changing = { ...bowl, value, gradient };
    const matrix = (parameters, problem) => afterSteps(limitedMemory(parameters), problem, steps, columnsOf).seen;
    expect(matrix({ leastMemory: 1 }, bowl)).toEqual(matrix({}, bowl));
    expect(matrix({ leastMemory: 1 }, changing)).toEqual(matrix({ memory: 1 }, changing));
    expect(matrix({ leastMemory: 1 }, changing)).not.toEqual(matrix({}, changing));
  });

  it('damps or skips a concave pair', () => {
    expectDiagonal(limitedMemory({ firstCurvature: 3 }), saddle, [down], [0.6, 0.6]);
    expectDiagonal(limitedMemory({ firstCurvature: 3, concave: 'skip' }), saddle, [down], [3, 3]);
  });
});

describe('scale', () => {
  const halved = (operation) => (model, vectors) => (model.scale(0.5), columnsOf(model, vectors, operation));

  it.each([bfgs, factoredBfgs, limitedMemory])('multiplies the B of $name', (model) =>
    expectDiagonal(model(), bowl, [down, [-0.5, 0]], [0.5, 2], halved('multiply')),
  );

  it.each([factoredBfgs, limitedMemory])('divides the inverse of $name', (model) =>
    expectDiagonal(model(), bowl, [down, [-0.5, 0]], [2, 0.5], halved('solve')),
  );
});
