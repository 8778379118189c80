/** Bad arguments and options, given to each solver as a user would give them. */
import { describe, expect, test, vi } from 'vitest';
import { arenaUsage } from '../../../../bindings/arena.js';
import * as dogleg from '../../../../src/index.js';
import { levenbergMarquardt, limitedMemoryBfgs, newton, newtonDogleg } from '../../../../src/methods.js';
import { expectRefusal } from '../../../errors.js';

const FUNCTION_NAMES = { minimize: 'f', leastSquares: 'residuals', curveFit: 'model', findRoot: 'F' };
const SOLVERS = Object.keys(FUNCTION_NAMES);
const PAIR = [1, 2];
const NAMED = { rate: 1, size: 2 };

const call = (solver, f, start, options) =>
  dogleg[solver](f, ...(solver.startsWith('curveFit') ? [{ x: [1, 2, 3], y: [1, 2, 3] }] : []), start, options);

/** Expects a throw from the sync form and a rejection from the async one, before any call of the function. */
async function expectBothRefuse(solver, start, options, Type, text) {
  const f = vi.fn();
  expectRefusal(() => call(solver, f, start, options), Type, text);
  await expect(call(`${solver}Async`, f, start, options)).rejects.toThrow(text);
  expect(f).not.toHaveBeenCalled();
  expect(arenaUsage().blocks).toBe(0);
}

describe.each(SOLVERS)('%s', (solver) => {
  test.each([
    [undefined, 'undefined'],
    [PAIR, 'an array of length 2'],
  ])('refuses %j as its function', (f, words) => {
    const kinds = solver === 'curveFit' ? 'a function or a formula' : 'a function';
    const text = `${FUNCTION_NAMES[solver]} must be ${kinds}, but is ${words}`;
    expectRefusal(() => call(solver, f, PAIR), TypeError, text);
  });

  test.each([
    ['start must be', TypeError, undefined],
    ['start must be an array or a record of numbers, but is null', TypeError, null],
    ['start must be an array or a record of numbers, but is 1', TypeError, 1],
    ['start must be an array or a record of numbers, but is a Map', TypeError, new Map([['a', 1]])],
    ['start must be an array or a record of numbers, but is a promise', TypeError, Promise.resolve(PAIR)],
    ['start must have at least one variable', RangeError, []],
    ['start must have at least one variable', RangeError, {}],
    ['start[1] must be a finite number, but is NaN', RangeError, [1, NaN]],
    ['start[0] must be a finite number, but is the string "1"', TypeError, ['1']],
    ['start[0] must be a finite number, but is an array of length 2', TypeError, [PAIR]],
    ['start[0] must be a finite number, but is undefined', TypeError, Array(2)],
    ['start.b must be a finite number, but is Infinity', RangeError, { a: 1, b: Infinity }],
    ['start.a must be a finite number, but is undefined', TypeError, { a: undefined }],
  ])('%s', (text, Type, start) => expectBothRefuse(solver, start, undefined, Type, text));

  test.each([
    [`the options of ${solver} must be an object, but is null`, TypeError, null],
    [`the options of ${solver} must be an object, but is a function`, TypeError, () => PAIR],
    [`the options of ${solver} must be an object, but is an array`, TypeError, PAIR],
    ['tolerance must be at least 0 and below 1, but is -1', RangeError, { tolerance: -1 }],
    ['tolerance must be at least 0 and below 1, but is 1', RangeError, { tolerance: 1 }],
    ['tolerance must be at least 0 and below 1, but is NaN', RangeError, { tolerance: NaN }],
    ['tolerance must be at least 0 and below 1, but is the string "1e-6"', TypeError, { tolerance: '1e-6' }],
    ['maxIterations must be a whole number from 0, but is 2.5', RangeError, { maxIterations: 2.5 }],
    ['maxIterations must be a whole number from 0, but is null', TypeError, { maxIterations: null }],
    ['maxEvaluations must be a whole number from 1, but is 0', RangeError, { maxEvaluations: 0 }],
    ['maxEvaluations must be a whole number from 1, but is the bigint 5n', TypeError, { maxEvaluations: 5n }],
    ['timeLimit must be a number of milliseconds from 0, but is -1', RangeError, { timeLimit: -1 }],
    ['timeLimit must be a number of milliseconds from 0, but is a Date', TypeError, { timeLimit: new Date(0) }],
    ['signal must be an AbortSignal, but is an AbortController', TypeError, { signal: new AbortController() }],
    ['signal must be an AbortSignal, but is null', TypeError, { signal: null }],
    ['onIteration must be a function, but is true', TypeError, { onIteration: true }],
    [`a factory of 'dogleg/methods', but is the string "newton"`, TypeError, { method: 'newton' }],
    [`a factory of 'dogleg/methods', but is a function`, TypeError, { method: newton }],
  ])('%s', (text, Type, options) => expectBothRefuse(solver, PAIR, options, Type, text));

  test.each([
    ['tol', 'tolerance'],
    ['xtol', 'tolerance'],
    ['maxiter', 'maxIterations'],
    ['max_iterations', 'maxIterations'],
    ['maxEvals', 'maxEvaluations'],
    ['timeout', 'timeLimit'],
    ['abortSignal', 'signal'],
    ['Method', 'method'],
  ])('points from the unknown option %s to %s', (typed, meant) => {
    const text = `Unknown option "${typed}" in the options of ${solver}. The nearest known one is "${meant}".`;
    return expectBothRefuse(solver, PAIR, { [typed]: 1 }, TypeError, text);
  });
});

describe.each(SOLVERS.filter((solver) => solver !== 'minimize'))('bounds of %s', (solver) => {
  test.each([
    ['lower[1] must not exceed upper[1], but 3 > 2', RangeError, PAIR, { lower: [0, 3], upper: 2 }],
    ['lower.size must not exceed upper.size, but 3 > 2', RangeError, NAMED, { lower: 3, upper: { size: 2 } }],
    ['lower must have length 2, but has length 1', RangeError, PAIR, { lower: [0] }],
    ['lower must be a finite number or -Infinity, but is Infinity', RangeError, PAIR, { lower: Infinity }],
    ['upper[1] must be a finite number or Infinity, but is NaN', RangeError, PAIR, { upper: [1, NaN] }],
    ['upper[0] must be a number, but is null', TypeError, PAIR, { upper: [null, 1] }],
    ['lower.rate must be a finite number or -Infinity, but is null', TypeError, NAMED, { lower: { rate: null } }],
    ['Unknown variable "rat" in lower. The nearest known one is "rate".', TypeError, NAMED, { lower: { rat: 0 } }],
    ['lower must be a number or, like start, a record, but is an array', TypeError, NAMED, { lower: PAIR }],
    ['upper must be a number or, like start, an array, but is an object', TypeError, PAIR, { upper: NAMED }],
    ['The nearest known one is "lower".', TypeError, PAIR, { lowerBounds: 0 }],
  ])('%s', (text, Type, start, options) => expectBothRefuse(solver, start, options, Type, text));
});

test.each([
  ['minimize', 'gradient must be a function, but is an array', TypeError, { gradient: PAIR }],
  ['minimize', 'hessian must be a function, but is true', TypeError, { hessian: true }],
  ['minimize', 'hessianProduct must be a function, but is null', TypeError, { hessianProduct: null }],
  ['minimize', 'is for leastSquares and findRoot, not for minimize', TypeError, { method: levenbergMarquardt() }],
  ['leastSquares', 'method newtonDogleg is for findRoot, not for leastSquares', TypeError, { method: newtonDogleg() }],
  ['leastSquares', 'jacobian must be a function, but is an array', TypeError, { jacobian: [PAIR] }],
  ['leastSquares', 'residualCount must be a whole number from 1, but is 0', RangeError, { residualCount: 0 }],
  ['curveFit', 'method newton is for minimize, not for curveFit', TypeError, { method: newton() }],
  ['curveFit', 'absoluteSigma must be true or false, but is 1', TypeError, { absoluteSigma: 1 }],
  ['findRoot', 'method newton is for minimize, not for findRoot', TypeError, { method: newton() }],
])('%s: %s', (solver, text, Type, options) => expectBothRefuse(solver, PAIR, options, Type, text));

test('a method refuses a problem or a parameter that it cannot take', () => {
  const method = newtonDogleg();
  expectRefusal(() => dogleg.findRoot((x) => x, PAIR, { method, lower: 0 }), RangeError, 'cannot keep to bounds');
  expectRefusal(() => dogleg.findRoot((x) => [...x, 0], PAIR, { method }), RangeError, 'square system, not 3 × 2');
  expectRefusal(
    () => limitedMemoryBfgs({ memory: 0 }),
    RangeError,
    'memory of limitedMemoryBfgs must be a whole number from 1, but is 0',
  );
  expectRefusal(() => limitedMemoryBfgs({ mem: 5 }), TypeError, 'The nearest known one is "memory"');
});

test('an undefined option is an absent one, and a limit may be Infinity', () => {
  const f = ([x]) => Math.cosh(x - 2);
  const options = { tolerance: undefined, unknown: undefined, gradient: false, maxIterations: Infinity };
  expect(dogleg.minimize(f, [1], { ...options, maxEvaluations: Infinity, timeLimit: Infinity })).toEqual(
    dogleg.minimize(f, [1]),
  );
});

test.each(['__proto__', 'constructor', 'length', 'then', '0'])('a variable may be named %s', async (name) => {
  const start = Object.fromEntries([[name, 1]]);
  const { x } = await dogleg.findRootAsync((point) => [point[name] - 3], start, { lower: {}, upper: 10 });
  expect(Object.entries(x)).toEqual([[name, expect.closeTo(3, 8)]]);
});
