import { describe, expect, test } from 'vitest';
import {
  classicalRadius,
  interpolatingRadius,
  LARGEST_RADIUS,
} from '../../../../../src/solvers/trust-region/radii/classical.js';
import { contextAt, radiiFor, trialOf } from '../alone.js';

const build = (part) => part(contextAt([3, 0, 0, -4]));

describe.each([
  ['classicalRadius', classicalRadius],
  ['interpolatingRadius', interpolatingRadius],
])('the first radius of %s', (name, rule) => {
  const first = (firstRadius) => build(rule({ firstRadius })).first();

  test('is 0.3·√n, a number, or the result of a rule, with 1 in place of zero', () => {
    expect([undefined, 2, ({ gradient }) => gradient.norm(), () => 0].map(first)).toEqual([0.6, 2, 5, 1]);
  });

  test('is checked', () => {
    expect(() => first(0)).toThrow(`firstRadius of ${name} must be a positive number`);
    expect(() => first('1')).toThrow(TypeError);
    expect(() => first(() => NaN)).toThrow(`The result of firstRadius of ${name}`);
  });
});

describe('classicalRadius', () => {
  const next = (parameters, ratio, fields) => build(classicalRadius(parameters)).next(trialOf(ratio, fields));

  test('shrinks below a ratio of 0.25 and grows from 0.75', () => {
    const rule = build(classicalRadius({ firstRadius: 8 }));
    expect(radiiFor(rule, [-1, 0.24, 0.25, 0.74, 0.75, 5])).toEqual([2, 0.5, 0.5, 0.5, 1, 2]);
  });

  test('multiplies the step or the radius, and never shrinks after a good step', () => {
    const after = (basis) => [0.1, 0.9].map((ratio) => next({ basis }, ratio, { radius: 8, length: 1 }));
    expect(after('step')).toEqual([0.25, 8]);
    expect(after('radius')).toEqual([2, 16]);
  });

  test('shrinks after any rejection, and goes by the ratio from the reference', () => {
    expect(next({ shrink: 0.5 }, 1, { accepted: false })).toBe(0.5);
    expect(next({ growth: 3 }, 1, { ratio: -1 })).toBe(3);
  });

  test('can grow on the boundary only', () => {
    expect([true, false].map((onBoundary) => next({ growsOnBoundaryOnly: true }, 1, { onBoundary }))).toEqual([2, 1]);
  });

  test('keeps to the largest radius', () => {
    expect(build(classicalRadius({ firstRadius: 9, largestRadius: 3 })).first()).toBe(3);
    expect(next({ largestRadius: 1.5 }, 1)).toBe(1.5);
    expect(next({}, 1, { radius: LARGEST_RADIUS })).toBe(LARGEST_RADIUS);
  });

  test.each([{ poor: -1 }, { good: 2 }, { shrink: 1 }, { growth: 0.5 }, { basis: 'length' }, { largestRadius: 0 }])(
    'refuses %o',
    (parameters) => expect(() => classicalRadius(parameters)).toThrow(RangeError),
  );
});

describe('interpolatingRadius', () => {
  const next = (ratio, fields) => build(interpolatingRadius()).next(trialOf(ratio, fields));

  test('shrinks to the minimum of the parabola, within a tenth and a half of the step', () => {
    const after = (decrease) => next(decrease, { slope: -1, decrease, radius: 8, length: 2 });
    expect([-1, -100, -Infinity, 0.2].map(after)).toEqual([0.5, 0.2, 0.2, 1]);
  });

  test('stays after a fair ratio, and where only the reference makes it good', () => {
    expect(next(0.5)).toBe(1);
    expect(next(2, { ratio: -1 })).toBe(1);
  });

  test('grows further the more exact the model was on the boundary, by 100 at most', () => {
    expect(next(0.8)).toBe(2);
    expect(next(0.999)).toBeCloseTo(10, 10);
    expect(next(1)).toBe(100);
    expect(next(1, { onBoundary: false, length: 0.75 })).toBe(1.5);
  });
});
