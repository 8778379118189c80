import { describe, expect, it } from 'vitest';
import { minimize } from '../../../src/index.js';
import { safeguardedBfgs } from '../../../src/methods/safeguarded-bfgs.js';
import { trustRegion } from '../../../src/methods/trust-region.js';
import { sufficientDecrease } from '../../../src/solvers/trust-region/acceptance/sufficient-decrease.js';
import { exactStep } from '../../../src/solvers/trust-region/steps/exact-step.js';
import { bfgs } from '../../../src/solvers/trust-region/models/quasi-newton.js';
import { classicalRadius } from '../../../src/solvers/trust-region/radii/classical.js';
import { safeguarded } from '../../../src/solvers/trust-region/models/safeguard.js';
import { mghProblems, objectiveOf, reachesKnownMinimum, srosenbr, wood } from '../../problems/index.js';
import { countRun, gradientBelow } from '../../reproduce/counts.js';
import { diagonalQuadratic } from '../solvers/trust-region/scripted-run.js';

const CORRECTIONS = ['rescale', 'update', 'presize'];

describe('from a B that is far too large', () => {
  const bowl = diagonalQuadratic([1, 2, 3, 4, 5, 6, 7, 8, 9, 10]);
  const model = { firstCurvature: 1e4, rescale: false };
  const inClassicalLoop = (safeguard) =>
    trustRegion({
      scaled: false,
      model: safeguarded(bfgs(model), safeguard),
      step: exactStep({ tolerance: 1e-8 }),
      acceptance: sufficientDecrease({ threshold: 0.05 }),
      radius: classicalRadius({ firstRadius: ({ gradient }) => gradient.norm() / 10, poor: 0, good: 0.9, growth: 2.5 }),
    });
  const iterations = (method) => countRun(bowl, method, gradientBelow(1e-5)).iterations;

  it('plain BFGS takes 99 iterations, and the three procedures 19, 13 and 16', () => {
    const safeguards = [
      { curvatureLimit: Infinity },
      ...CORRECTIONS.map((correction) => ({ correction, curvatureLimit: 1 })),
    ];
    expect(safeguards.map((safeguard) => iterations(inClassicalLoop(safeguard)))).toEqual([99, 19, 13, 16]);
  });

  it.each(['dogleg', 'hook'])('the same holds roughly with the step "%s"', (step) => {
    const count = (safeguard) => iterations(safeguardedBfgs({ scaled: false, step, ...model, ...safeguard }));
    expect(count({ curvatureLimit: Infinity })).toBeGreaterThan(80);
    for (const correction of CORRECTIONS) expect(count({ correction })).toBeLessThan(30);
  });
});

describe('safeguardedBfgs', () => {
  it('solves the 35 problems of Moré, Garbow and Hillstrom by default', () => {
    const missed = mghProblems.map(objectiveOf).filter((problem) => {
      const result = minimize(problem.value, problem.start, { gradient: problem.gradient, method: safeguardedBfgs() });
      return !(result.success && reachesKnownMinimum(problem, result.value));
    });
    expect(missed.map(({ name }) => name)).toEqual([]);
  });

  it.each([{}, { step: 'hook' }, { memory: 5 }, { step: 'hook', memory: 5 }, { trigger: 'angle' }])(
    'solves Wood with each correction, with and without a gradient, given %o',
    (variant) => {
      const { value, start, gradient } = objectiveOf(wood);
      for (const correction of CORRECTIONS) {
        const method = safeguardedBfgs({ ...variant, correction });
        for (const result of [minimize(value, start, { gradient, method }), minimize(value, start, { method })]) {
          expect(result).toMatchObject({ status: 'converged', method: 'safeguardedBfgs' });
          expect(result.value).toBeLessThan(1e-12);
        }
      }
    },
  );

  it('probes no infinite point where the gradient is too small to invert', () => {
    const points = [];
    const gradient = ([x]) => (points.push(x), [Math.exp(x)]);
    minimize(([x]) => Math.exp(x), [1], { gradient, method: safeguardedBfgs() });
    expect(Math.min(...points)).toBeLessThan(Math.log(1 / Number.MAX_VALUE));
    expect(points.filter((x) => !Number.isFinite(x))).toEqual([]);
  });

  it('takes, with limited memory, more variables than a dense model could', () => {
    const { value, start, gradient } = srosenbr(40_000);
    expect(minimize(value, start, { gradient, method: safeguardedBfgs({ memory: 5 }) }).value).toBeLessThan(1e-10);
  });

  it.each([
    { curvatureLimit: -1 },
    { retention: 2 },
    { correction: 'two' },
    { memory: 0 },
    { rescale: false, memory: 5 },
  ])('names the fault in %o', (parameters) => {
    expect(() => safeguardedBfgs(parameters)).toThrow(`${Object.keys(parameters)[0]} of safeguardedBfgs`);
  });
});
