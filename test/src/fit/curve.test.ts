import { describe, expect, test } from 'vitest';
import { curveFit, curveFitAsync } from '../../../src/index.js';
import { dataOf } from '../../contract/harness.js';
import { expectRefusal } from '../../errors.js';

const data = { x: [0, 1, 2, 3], y: [2.1, 1.2, 0.7, 0.5] };
const START = { a: 1, k: 1 };
const decay = (t, { a, k }) => a * Math.exp(-k * t);
const expected = curveFit(decay, data, START);

describe.each([
  ['scales one', (t, p) => (p.a *= Math.exp(-p.k * t))],
  ['negates one, which a second call undoes', (t, p) => p.a * Math.exp((p.k = -p.k) * t)],
  ['deletes one', (t, p) => [decay(t, p), delete p.k][0]],
  ['writes to one at a later observation only', (t, p) => [decay(t, p), t === 2 && (p.a = 0)][0]],
])('a model that is given its parameters and %s', (_, model) => {
  const figuresOf = (result) => ({ ...dataOf(result), evaluations: undefined });

  test('is fitted as if it had not', async () => {
    expect(figuresOf(curveFit(model, data, START))).toEqual(figuresOf(expected));
    expect(figuresOf(await curveFitAsync(async (t, p) => model(t, p), data, START))).toEqual(figuresOf(expected));
  });

  test('predicts as if it had not', () => {
    const { predict } = curveFit(model, data, START);
    expect(predict(data.x)).toEqual(expected.predict(data.x));
    expect(data.x.map(predict)).toEqual(data.x.map(expected.predict));
  });
});

test('the calls of an async model run side by side, and may finish in any order', async () => {
  let waiting = [];
  const model = (t, p) =>
    new Promise((resolve) => {
      waiting.unshift(() => resolve(decay(t, p)));
      if (waiting.length < data.x.length) return;
      waiting.forEach((finish) => finish());
      waiting = [];
    });
  expect(dataOf(await curveFitAsync(model, data, START))).toEqual(dataOf(expected));
});

test('a throw amid pending calls passes through, and their rejections are not left unhandled', async () => {
  const thrown = new Error('mine');
  const model = (t) => {
    if (t === 2) throw thrown;
    return Promise.reject(new Error('late'));
  };
  await expect(curveFitAsync(model, data, START)).rejects.toBe(thrown);
});

test.each([
  [undefined, TypeError, 'model must return a number, but returned undefined for observation 2'],
  [[1], TypeError, 'model must return a number, but returned an array of length 1 for observation 2'],
  [NaN, RangeError, 'model is NaN at the start, for observation 2 (x = 2)'],
])('a model that gives %o is refused with the observation', async (bad, Type, text) => {
  const model = (t, p) => (t === 2 ? bad : decay(t, p));
  expectRefusal(() => curveFit(model, data, START), Type, text);
  await expect(curveFitAsync(async (t, p) => model(t, p), data, START)).rejects.toThrow(text);
});
