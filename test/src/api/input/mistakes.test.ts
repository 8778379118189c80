/** Mistakes that a sweep cannot make: the habits of other libraries, promises, and names that objects inherit. */
import { describe, expect, test, vi } from 'vitest';
import * as dogleg from '../../../../src/index.js';
import * as methods from '../../../../src/methods.js';
import { gaussian } from '../../../../src/models.js';
import { expectRefusal } from '../../../errors.js';
import { bowl, CALLS, system } from './calls.js';
import { mutants, recording } from './mutations.js';

const { checkDerivatives, curveFit, findRoot, leastSquares, minimize, nnls, solveComplementarity } = dogleg;
const START = [1, 2];
const DATA = { x: [1, 2, 3], y: [2, 4, 6] };

const WITH_OPTIONS = {
  minimize: (options) => minimize(bowl, START, options),
  leastSquares: (options) => leastSquares(system, START, options),
  curveFit: (options) => curveFit('a * x', DATA, { a: 1 }, options),
  constraint: (fields) => minimize(bowl, START, { constraints: [fields] }),
};

test.each([
  ['minimize', 'jac', 'one is "gradient".'],
  ['minimize', 'hess', 'one is "hessian".'],
  ['minimize', 'hessp', 'one is "hessianProduct".'],
  ['minimize', 'bounds', 'Give "lower" and "upper".'],
  ['minimize', 'callback', 'one is "onIteration".'],
  ['minimize', 'maxfun', 'one is "maxEvaluations".'],
  ['minimize', 'x0', 'The start is an argument of its own.'],
  ['minimize', 'args', 'All are: method, tolerance,'],
  ['leastSquares', 'jac', 'one is "jacobian".'],
  ['leastSquares', 'jac_sparsity', 'one is "jacobianPattern".'],
  ['leastSquares', 'max_nfev', 'one is "maxEvaluations".'],
  ['leastSquares', 'f_scale', 'one is "lossScale".'],
  ['curveFit', 'minValues', 'one is "lower".'],
  ['curveFit', 'maxValues', 'one is "upper".'],
  ['curveFit', 'errorTolerance', 'one is "tolerance".'],
  ['curveFit', 'initialValues', 'The start is an argument of its own.'],
  ['curveFit', 'weights', 'Give "sigma" in the data.'],
  ['curveFit', 'absolute_sigma', 'one is "absoluteSigma".'],
  ['curveFit', 'nan_policy', 'one is "missing".'],
  ['constraint', 'fun', 'one is "value".'],
  ['constraint', 'type', 'Give "equals", "lower" or "upper".'],
  ['constraint', 'A', 'one is "matrix".'],
  ['constraint', 'ub', 'one is "upper".'],
])('%s given %s says: %s', (place, key, text) =>
  expectRefusal(() => WITH_OPTIONS[place]({ [key]: 1 }), TypeError, text),
);

describe('a promise that rejects', () => {
  /** Gives the message of the refusal, once it is sure that someone has seen to each rejection. */
  function refusalOf(action) {
    const spies = [];
    const rejecting = () => {
      const promise = Promise.reject(new Error('late'));
      spies.push(vi.spyOn(promise, 'then'));
      return promise;
    };
    let message;
    try {
      action(rejecting);
    } catch (error) {
      expect(error).toBeInstanceOf(TypeError);
      ({ message } = error);
    }
    for (const spy of spies) expect(spy).toHaveBeenCalled();
    expect(message === undefined).toBe(spies.length === 0);
    return message;
  }

  test.each(CALLS.filter(([name, , given]) => name in dogleg && given.options))(
    'is refused from every callback of %s',
    (name, run, given) => {
      const results = new Map();
      run(...Object.values(recording(given, results)));
      for (const key of Object.keys(given)) {
        for (const { path, what, make } of mutants(given[key], [key], results)) {
          if (what !== 'a promise' || !String(path.at(-1)).startsWith('(call')) continue;
          const message = refusalOf((rejecting) => run(...Object.values({ ...given, [key]: make(rejecting) })));
          if (message === undefined) continue;
          expect(message).toContain('returned a promise');
          expect(message.includes(`${name}Async`)).toBe(`${name}Async` in dogleg);
        }
      }
    },
  );

  test.each([
    ['onStep', (onStep) => minimize(bowl, START, { method: methods.tron({ onStep }) })],
    ['onStep', (onStep) => findRoot(system, START, { method: methods.sampledGaussNewton({ onStep }) })],
    ['log', (log) => minimize(bowl, START, { onIteration: dogleg.progressTable({ log }) })],
    ['onIteration', (onIteration) => nnls([[1]], [1], { onIteration })],
  ])('is refused from %s', (name, action) => expect(refusalOf(action)).toMatch(new RegExp(`^${name}.* a promise`)));
});

test('a derivative that misses its return on one branch is not taken for zero', () => {
  const gradient = (x) => (x[1] === 2 ? system(x) : undefined);
  expectRefusal(() => minimize(bowl, START, { gradient }), TypeError, 'gradient returned nothing, though it');
});

test.each(['levenbergMarquardt', 'newton', 'blockPivoting', 'dogleg'])('%s refuses parameters', (name) =>
  expectRefusal(() => methods[name]({ damping: 1 }), TypeError, `${name} takes no parameters`),
);

test.each([
  [{ model: methods.bfgs }, 'bfgs must be called to give a part: bfgs()'],
  [{ step: methods.dogleg }, 'dogleg must be called to give a part: dogleg()'],
])('a part that is not called is named: %#', (parts, text) =>
  expectRefusal(() => minimize(bowl, START, { method: methods.trustRegion(parts) }), TypeError, text),
);

test('a ready model that is not called is named', () =>
  expectRefusal(() => curveFit(gaussian, DATA), TypeError, 'as in gaussian()'));

test('an object that is only like an array is no record of variables', () =>
  expectRefusal(() => minimize(bowl, { length: 2, 0: 1, 1: 2 }), TypeError, 'Convert it with Array.from'));

test('bounds that a record inherits hold', () => {
  const lower = Object.create({ a: 3 });
  expect(minimize('a^2', { a: 5 }, { lower }).x.a).toBe(3);
  expect(solveComplementarity(['a'], { a: 5 }, { lower }).x.a).toBeCloseTo(3, 8);
});

test.each(['__proto__', 'constructor', 'toString', 'hasOwnProperty'])('%s serves as any name', (name) => {
  const named = (value) => Object.fromEntries([[name, value]]);
  const only = (record) => Object.entries(record);
  const near = (value) => [[name, expect.closeTo(value, 6)]];
  const f = (point) => (point[name] - 3) ** 2;
  const gradient = (point) => named(2 * (point[name] - 3));
  const fill = (point, out) => void (out[name] = gradient(point)[name]);

  expect(only(minimize(f, named(1), { gradient, lower: {} }).x)).toEqual(near(3));
  expect(only(minimize(f, named(1), { gradient: fill, upper: named(2) }).x)).toEqual(near(2));
  expect(only(minimize(f, named(1), { constraints: [{ matrix: named(1), upper: 2 }] }).x)).toEqual(near(2));
  expect(only(findRoot([`${name} = 3`], named(1)).x)).toEqual(near(3));
  expect(only(solveComplementarity(gradient, named(1), { lower: {} }).x)).toEqual(near(3));
  expect(only(curveFit(`${name} * x`, DATA, named(1)).parameters)).toEqual(near(2));
  expect(curveFit(`a * ${name}`, { ...DATA, x: named(DATA.x) }, { a: 1 }).predict(named(5))).toBeCloseTo(10, 6);
  expect(checkDerivatives(f, named(1), { gradient }).agrees).toBe(true);
  expectRefusal(() => minimize(bowl, START, named(1)), TypeError, `Unknown option "${name}"`);
});

test.each([
  ['(', '('.repeat(40_000) + 'x' + ')'.repeat(40_000), 'Nesting goes beyond 200 levels'],
  ['-', '-'.repeat(90_000) + 'x', 'Nesting goes beyond 200 levels'],
  ['^', 'x^'.repeat(40_000) + 'x', 'Nesting goes beyond 200 levels'],
  ['+', 'x+'.repeat(1e6) + 'x', 'A formula may have 100000 characters'],
])('a formula with too many of %s is refused', (_, text, words) =>
  expectRefusal(() => minimize(text, { x: 1 }), RangeError, words),
);

test('the longest formula does not overflow the stack', () => {
  expect(findRoot(['x+'.repeat(49_990) + 'x = 49991'], { x: 0 }).x.x).toBeCloseTo(1, 10);
});
