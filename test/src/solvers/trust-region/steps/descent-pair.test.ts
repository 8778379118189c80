import { expect, test } from 'vitest';
import { descentPair } from '../../../../../src/solvers/trust-region/steps/descent-pair.js';
import { diagonal, expectClose } from '../../../../bindings/steps/support.js';
import { probeStep } from '../probe-step.js';

test('s inverts the size of each pivot, and d goes downhill along the least', () => {
  for (const sign of [1, -1]) {
    const [answer] = probeStep(descentPair(), diagonal([2, -4]), [2, 4 * sign], [Infinity]);
    // s = (−1, ∓1) and d = (0, ∓2), so that gᵀs = −6 and dᵀBd = −16.
    expect(answer).toMatchObject({ step: [-1, -3 * sign], predictedDecrease: 14, negativeCurvature: true });
  }
});

test('within a radius the step is αs + √α·d', () => {
  const [answer] = probeStep(descentPair(), diagonal([2, -4]), [8, 0], [2]);
  expectClose(answer.step, [-1, 1], 1e-15);
  expect(answer).toMatchObject({ onBoundary: true, predictedDecrease: expect.closeTo(10, 12) });
});

test('the published floor overrides a true small pivot, and the default does not in any units', () => {
  const lastEntry = (parameters, unit) =>
    probeStep(descentPair(parameters), diagonal([1e20 * unit, unit]), [0, unit], [Infinity])[0].step[1];
  expect([1, 1e-100].map((unit) => lastEntry({}, unit))).toEqual([-1, -1]);
  expect(lastEntry({ pivotFloor: 0 }, 1)).toBe(-1);
  expectClose(lastEntry({ pivotFloor: 1 }, 1), -1 / (2e20 * Number.EPSILON), 1e-15);
});

test('a negative pivot at the level of rounding gives no d', () => {
  const b = [
    [1, 1],
    [1, 1 - 1e-15],
  ];
  const bends = (parameters) => probeStep(descentPair(parameters), b, [1, 1], [Infinity])[0].negativeCurvature;
  expect([bends({}), bends({ curvatureTolerance: 0 })]).toEqual([false, true]);
});
