import { describe, expect, it } from 'vitest';
import { minimize } from '../../../src/index.js';
import { conicAlternating } from '../../../src/methods/conic-alternating.js';
import {
  arwhead,
  beale,
  mghProblems,
  objectiveOf,
  penalty1,
  reachesKnownMinimum,
  srosenbr,
} from '../../problems/index.js';
import { countRun, gradientBelow } from '../../reproduce/counts.js';

const recommended = { scaled: false, largestRadius: 10, reevaluate: true };
const printed = { ...recommended, horizon: 'gradient', interpolates: false, rescale: false };
const run = (problem, parameters) => countRun(problem, conicAlternating(parameters), gradientBelow(1e-5));

describe('conicAlternating', () => {
  it("gives the paper's 11/11 on Penalty I as printed, and 7/7 as recommended", () => {
    const penalty = objectiveOf(penalty1(2));
    expect(run(penalty, printed)).toMatchObject({ values: 11, gradients: 11, value: expect.closeTo(9.0831e-6, 10) });
    expect(run(penalty, recommended)).toMatchObject({ values: 7, gradients: 7 });
  });

  it('zigzags with a along the gradient, but not along the step', () => {
    expect(run(objectiveOf(beale), printed).values).toBeGreaterThan(300);
    expect(run(objectiveOf(beale), { ...printed, horizon: 'step' }).values).toBe(18);
  });

  it('needs the rescaling of B on an extended problem', () => {
    const [rescaled, plain] = [true, false].map((rescale) => run(srosenbr(200), { ...recommended, rescale }).values);
    expect(rescaled).toBeLessThan(75);
    expect(plain).toBeGreaterThan(3 * rescaled);
  });

  it.each(['alternating', 'dogleg'])('solves the 35 problems of Moré, Garbow and Hillstrom by %s steps', (step) => {
    const method = conicAlternating({ step });
    for (const { name, value, start, gradient, minima } of mghProblems.map(objectiveOf)) {
      const result = minimize(value, start, { gradient, method });
      expect([name, result.status, reachesKnownMinimum({ minima }, result.value)]).toEqual([name, 'converged', true]);
    }
  });

  it('does not creep on where f has cancelled to zero', () => {
    const { value, start, gradient } = arwhead(100);
    expect(minimize(value, start, { gradient, method: conicAlternating(), maxIterations: 100 }).status).toBe(
      'converged',
    );
  });

  it('works in one variable, by differences', () => {
    const result = minimize(([x]) => Math.exp(x) - 2 * x, [5], { method: conicAlternating() });
    expect(result).toMatchObject({ status: 'converged', method: 'conicAlternating' });
    expect(result.x[0]).toBeCloseTo(Math.LN2, 7);
  });

  it.each([{ poleMargin: 0 }, { horizon: 'a' }, { step: 'exact' }, { firstRadius: -1 }, { shrink: 1 }])(
    'names the fault in %o',
    (parameters) => {
      expect(() => conicAlternating(parameters)).toThrow(`${Object.keys(parameters)[0]} of conicAlternating`);
    },
  );
});
