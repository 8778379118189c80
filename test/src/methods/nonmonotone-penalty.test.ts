import { describe, expect, test } from 'vitest';
import { minimize } from '../../../src/index.js';
import { nonmonotonePenalty } from '../../../src/methods.js';
import { expectRefusal } from '../../errors.js';
import { hockSchittkowski } from '../../problems/index.js';
import { reachesKnownOptimum } from '../../problems/hock-schittkowski/judge.js';
import { PUBLISHED, runAsPublished } from '../../reproduce/penalty-trials.js';
import { testFairSet } from './solves.js';

const named = (number) => hockSchittkowski.find(({ name }) => name === `HS${number}`);
const near = (values) => values.map((value) => expect.closeTo(value, 5));

describe('as published', () => {
  test('on HS12 a step uphill is accepted, and a negative ratio widens the window at the same point', () => {
    const { trials, values, gradients } = runAsPublished(named(12));
    expect(trials.slice(0, 4).map(({ x }) => x)).toEqual([7, 2.5, 0.625, 1.875].map((x) => near([x, x])));
    expect(trials.slice(0, 8).map(({ iteration }) => iteration)).toEqual([0, 0, 0, 1, 2, 2, 3, 3]);
    const [uphill, negative, widened] = trials.slice(5);
    expect(uphill.x).toEqual(near([2.213542, 2.5]));
    expect([uphill.from, uphill.to, uphill.reference, uphill.ratio]).toEqual(
      near([-24.492188, -21.338094, 0, 3.98315]),
    );
    expect([negative.ratio, negative.reference, widened.reference]).toEqual(near([-0.05943, -8.554688, 0]));
    expect([values, gradients]).toEqual([14, 10]);
  });

  describe("on Maratos's example", () => {
    const maratos = {
      value: ([x, y]) => 2 * (x * x + y * y - 1) - x,
      start: [Math.cos(0.5), Math.sin(0.5)],
      constraints: [{ value: ([x, y]) => x * x + y * y, equals: 1 }],
    };
    const monotone = () => runAsPublished(maratos, { memory: 0 });

    test('the memory halves the work, by steps uphill', () => {
      const { trials, values, isSolved } = runAsPublished(maratos);
      expect(isSolved && monotone().isSolved).toBe(true);
      expect(trials.filter(({ from, to, ratio }) => ratio >= 0.1 && to > from)).toHaveLength(2);
      expect(2 * values).toBeLessThan(monotone().values);
    });

    test('and so does the correction', () => {
      const { values, isSolved } = runAsPublished(maratos, { memory: 0, correction: true });
      expect(isSolved).toBe(true);
      // A corrected trial costs two values.
      expect(4 * values).toBeLessThan(monotone().values);
    });
  });

  const atZero = (value) => ({ value, start: [-1], constraints: [{ matrix: [[1]], equals: 0 }] });

  test('σ doubles until it exceeds the multiplier', () => {
    const { end } = runAsPublished(atZero(([x]) => 50 * (x - 3) ** 2));
    expect(end).toMatchObject({ penalty: 320, multipliers: near([-300]) });
  });

  test('(2.7) lets a steep f run away from the constraint, and the safeguard does not', () => {
    const steep = atZero(([x]) => 100 * x);
    expect(runAsPublished(steep).trials[20].x[0]).toBeLessThan(-1e6);
    const { values, gradients, trials } = runAsPublished(steep, { penaltyRule: 'safeguarded' });
    expect([values, gradients]).toEqual([2, 2]);
    // P = f + σv at the start is −100 + σ.
    expect(trials[0].from).toBeCloseTo(-100 + 160, 6);
  });

  test('the fading margin of (4.17) lets σ stay lower', () => {
    // The slope of f nears σ = 10 at the end, where a step promises little beside min(Δ, v), but not beside 1/k.
    const far = { ...atZero(([x]) => 9.95 * x + x ** 2 / 200), start: [-310] };
    const last = (fadingMargin) => runAsPublished(far, { fadingMargin }).end.penalty;
    expect([last(false), last(true)]).toEqual([20, 10]);
  });

  test('shrinking from the step saves trials on HS12', () => {
    const { values, gradients } = runAsPublished(named(12), { basis: 'step' });
    expect([values, gradients]).toEqual([11, 9]);
  });
});

test.each([
  PUBLISHED,
  { memory: 0 },
  { memory: 5, threshold: 0.01 },
  { penaltyRule: 'safeguarded', fadingMargin: true },
  { scaled: false },
  { correction: false, basis: 'radius' },
  { firstRadius: 0.01, firstPenalty: 0.1, firstMargin: 0.5 },
])('with %o it solves problems to the end', (parameters) => {
  for (const problem of [7, 12, 35, 43, 71, 100].map(named)) {
    const { value, start, lower, upper, constraints } = problem;
    const { status, x } = minimize(value, start, { lower, upper, constraints, method: nonmonotonePenalty(parameters) });
    expect([problem.name, status, reachesKnownOptimum(problem, x)]).toEqual([problem.name, 'converged', true]);
  }
});

describe('without constraints', () => {
  testFairSet(nonmonotonePenalty(), []);
  testFairSet(nonmonotonePenalty(), ['gradient']);
});

test('its parameters are checked', () => {
  expectRefusal(() => nonmonotonePenalty({ memory: -1 }), RangeError, 'memory of nonmonotonePenalty');
  expectRefusal(() => nonmonotonePenalty({ penaltyRule: 'steer' }), RangeError, '"steered"');
  expectRefusal(() => nonmonotonePenalty({ penalty: 1 }), TypeError, 'Unknown parameter "penalty"');
});
