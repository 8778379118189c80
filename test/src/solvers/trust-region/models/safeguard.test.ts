import { describe, expect, it } from 'vitest';
import { exactHessian } from '../../../../../src/solvers/trust-region/models/hessian.js';
import { bfgs, factoredBfgs, limitedMemory } from '../../../../../src/solvers/trust-region/models/quasi-newton.js';
import { safeguarded } from '../../../../../src/solvers/trust-region/models/safeguard.js';
import { apply, diagonal, expectClose, norm, plus } from '../../../../bindings/steps/support.js';
import { afterSteps, diagonalQuadratic } from '../scripted-run.js';

// From (1, 1, 1) to (1, 1, 0), where g = (1, 2, 0), and the largest curvature seen is 4.
const bowl = diagonalQuadratic([1, 2, 4]);
const down = [0, 0, -1];
const g = [1, 2, 0];

describe.each([bfgs, factoredBfgs])('safeguarded $name', (secant) => {
  const run = (parameters, { problem = bowl, steps = [down], firstCurvature = 100 } = {}) =>
    afterSteps(safeguarded(secant({ firstCurvature, rescale: false }), parameters), problem, steps);

  it.each([
    ['nothing at an infinite limit', { curvatureLimit: Infinity }, [100, 100, 4], { f: 0, g: 0 }],
    ['Procedure 1 with one value', { correction: 'rescale' }, [1.8, 1.8, 0.072], { f: 1, g: 0 }],
    ['Procedure 3 with no call', { correction: 'presize' }, [4, 4, 4], { f: 0, g: 0 }],
  ])('does %s', (_, parameters, entries, calls) => {
    const { seen, extra } = run(parameters);
    expectClose(seen.flat(), diagonal(entries).flat(), 1e-4);
    expect(extra).toEqual(calls);
  });

  it('does Procedure 2 with one gradient', () => {
    const { seen, extra } = run({});
    expectClose(apply(seen, g), [1, 4, 0], 1e-7);
    expect(extra).toEqual({ f: 0, g: 1 });
  });

  it('probes far enough for a gradient by differences', () => {
    expectClose(apply(run({}, { problem: { ...bowl, gradient: undefined } }).seen, g), [1, 4, 0], 1e-3);
  });

  it('fires above the limit only', () => {
    expect([0.7, 0.8].map((curvatureLimit) => run({ curvatureLimit }, { firstCurvature: 3 }).extra.g)).toEqual([1, 0]);
  });

  it('forgets an old curvature as fast as it is told', () => {
    const setting = { steps: [down, [-1, 0, 0]], firstCurvature: 3 };
    expect([1, 0.01].map((retention) => run({ curvatureLimit: 1, retention }, setting).extra.g)).toEqual([0, 1]);
  });

  it('fires by the angle between the step and g, whatever the curvature', () => {
    // After half the step g = (1, 2, 2), so the cosine is 2/3.
    const setting = { steps: [[0, 0, -0.5]], firstCurvature: 1e-3 };
    expect([0.6, 0.7].map((leastCosine) => run({ trigger: 'angle', leastCosine }, setting).extra.g)).toEqual([0, 1]);
  });

  it('does not probe where g is zero', () => {
    expect(run({ curvatureLimit: 0 }, { steps: [[-1, -1, -1]] }).extra).toEqual({ f: 0, g: 0 });
  });

  describe.each(['update', 'rescale'])('when the probe of "%s" fails', (correction) => {
    const saddle = diagonalQuadratic([-1, -2, 4]);
    const cliff = {
      start: bowl.start,
      value: (x) => (x[0] < 1 ? NaN : bowl.value(x)),
      gradient: (x) => (x[0] < 1 ? [NaN, 0, 0] : bowl.gradient(x)),
    };
    const expectDiagonal = (setting, entries) =>
      expectClose(run({ correction }, setting).seen.flat(), diagonal(entries).flat(), 1e-13);

    it('scales B down to the largest curvature seen', () => {
      for (const problem of [saddle, cliff]) expectDiagonal({ problem }, [4, 4, 0.16]);
    });

    it('never enlarges B', () => expectDiagonal({ problem: saddle, firstCurvature: 3 }, [3, 3, 4]));

    it('keeps B until it has seen a positive curvature', () =>
      expectDiagonal({ problem: diagonalQuadratic([-1, -2, -4]) }, [100, 100, 100]));
  });
});

describe('safeguarded', () => {
  it('corrects a limited-memory model by one more pair, or by a factor', () => {
    const repaired = (correction) => afterSteps(safeguarded(limitedMemory(), { correction }), bowl, [down]).seen;
    expectClose(apply(repaired('update'), g), [1, 4, 0], 1e-7);
    expectClose(repaired('rescale').flat(), diagonal([1.8, 1.8, 1.8]).flat(), 1e-4);
  });

  it.each([
    [undefined, (Math.sqrt(3) + Math.SQRT2) / 2],
    [100, 100],
  ])('probes at √ε times the typical size, given %s', (typicalSize, size) => {
    let last;
    const problem = { ...bowl, gradient: (x) => bowl.gradient((last = Array.from(x))) };
    afterSteps(safeguarded(bfgs(), { typicalSize }), problem, [down]);
    expectClose(norm(plus(last, -1, [1, 1, 0])), Math.sqrt(Number.EPSILON) * size, 1e-6);
  });

  it('refuses what is no secant model', () => {
    expect(() => afterSteps(safeguarded(exactHessian()), bowl, [down])).toThrow('needs a secant model');
    expect(() => safeguarded({ curvatureLimit: 1 })).toThrow('The model of safeguarded');
  });
});
