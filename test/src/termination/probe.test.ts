import { expect, test } from 'vitest';
import { isPoleAlong } from '../../../src/termination/pole.js';
import { classify } from '../../../src/termination/probe.js';

const { abs, exp, max } = Math;

/** Nothing here waits, so a task ends at its first step. */
const finish = (task) => task.next().value;

function* given(value) {
  return yield* { [Symbol.iterator]: () => ({ next: () => ({ done: true, value }) }) };
}

const trendOf = (f) =>
  finish(
    classify({
      riseAt: (distance) => given(f(distance) - f(0)),
      room: () => Infinity,
      nearest: 1e-5,
      farthest: 1e10,
      margin: 1e-14,
    }),
  );

test.each([
  ['rising', 'a parabola', (t) => t * t],
  ['rising', 'a sixth power', (t) => t ** 6],
  ['rising', 'a hinge', (t) => max(0, t - 0.3) ** 2],
  ['falling', 'an inflection', (t) => t ** 5],
  ['falling', 'a maximum', (t) => -(t ** 4)],
  ['level', 'a constant', () => 1],
  ['plateau', 'the tail of an exponential', (t) => 1 + exp(-50 - 40 * t)],
  ['unknown', 'a function that is not defined around the point', (t) => (t === 0 ? 0 : NaN)],
])('the probe finds the trend %s on %s', (trend, _, f) => {
  expect(trendOf(f)).toBe(trend);
});

test.each([
  [true, 'a logarithm', Math.log],
  [true, 'a pole', (t) => -1 / t],
  [false, 'a cusp', (t) => abs(t) ** 0.1],
  [false, 'a jump', () => 1],
])('the test for a pole gives %s on %s', (isPole, _, f) => {
  expect(finish(isPoleAlong((multiple) => given(f(1e-10 * multiple)), -Infinity))).toBe(isPole);
});
