import { describe, expect, test } from 'vitest';
import { readModel } from '../../../src/formula/formula.js';
import { formula } from '../../../src/index.js';
import { expectRefusal } from '../../errors.js';
import { evaluate } from './evaluate.js';

test.each([
  ['-x^2', -9],
  ['-x**2', -9],
  ['2^x^2', 512],
  ['2^-x*8', 1],
  ['x - 2 - 1', 0],
  ['x / 2 / 3', 0.5],
  ['+x - -x', 6],
  ['1e-3 * x + .5 + 2. + 1E+1', 12.503],
  ['pi + π + Math.PI + np.pi', 4 * Math.PI],
  ['e^x - Math.exp(x) + Math.E', Math.E],
  ['ln(x) + log(x)', 2 * Math.log(3)],
  ['2 × x − 1e−1 ÷ 2·4', 5.8],
  ['x² + x⁻¹ + 2¹⁰', 1033 + 1 / 3],
  ['max(1, x, 2) + min(x, 5) + pow(x, 2)', 15],
  ['arctan(x) + np.arctan2(x, 1)', 2 * Math.atan(3)],
  ['x^0 + x^-3 + x^7 + x^9', 1 + 1 / 27 + 2187 + 19683],
  ['y = x + 1', 4],
  ['f(x) = x\n\t+ 1', 4],
])('%s is %d at x = 3', (text, value) => {
  expect(evaluate(text, {}).value).toBeCloseTo(value, 11);
});

test.each(['e', 'pi', 'constructor', '__proto__', 'toString', 'λ', 'τ₁', 'x_0', 'max'])(
  'a variable may be called %s',
  (name) => {
    expect(evaluate(`${name} * x`, { [name]: 2 })).toEqual({ value: 6, gradient: [3] });
  },
);

test('a formula lists its variables, and cannot be changed', () => {
  const parsed = formula('a * exp(-k * x) + pi * a');
  expect({ ...parsed }).toEqual({ text: 'a * exp(-k * x) + pi * a', variables: ['a', 'k', 'x'] });
  expect(() => parsed.variables.push('b')).toThrow(TypeError);
  expect(evaluate(structuredClone(parsed), { a: 1, k: 0 }).value).toBe(1 + Math.PI);
});

test('only recently used texts stay parsed', () => {
  const [used, idle] = [formula('used'), formula('idle')];
  for (let i = 0; i < 300; i++) {
    formula(`x + ${i}`);
    expect(formula('used')).toBe(used);
  }
  expect(formula('idle')).not.toBe(idle);
  for (const name of 'abc') formula(name.repeat(90_000));
  expect(formula('used')).not.toBe(used);
});

describe('errors', () => {
  test('the place is marked', () => {
    expect(() => formula('1 + 2x')).toThrow(
      'Expected an operator, but found "x" at column 6 of the formula. For a product, write 2*x.\n  1 + 2x\n       ^',
    );
  });

  test.each([
    ['', 'Expected a number, a name or "(", but found the end at column 1'],
    ['x +\n * 2', 'found "*" at line 2, column 2'],
    ['(x + 1', 'Expected an operator or ")", but found the end at column 7'],
    ['x + 1)', 'Expected an operator, but found ")" at column 6'],
    ['(x)(x)', 'write )*('],
    ['sin x', 'Write sin(x)'],
    ['sqr(x)', 'Unknown function "sqr" at column 1 of the formula. The nearest known one is "sqrt"'],
    ['a(x + 1)', 'write a*(…)'],
    ['constructor(x)', 'Unknown function'],
    ['scale(x, 1)', 'Unknown function'],
    ['log(x, 2)', 'Expected 1 argument for log, but found 2'],
    ['pow(x)', 'Expected 2 arguments for pow, but found 1'],
    ['max(x)', 'Expected 2 or more arguments'],
    ['1,5 * x', 'Decimals take a point'],
    ['1.2.3', 'found ".3"'],
    ['x[0]', 'give each variable a name'],
    ['x <= 1', 'Give limits as lower and upper'],
    ['x = y = 1', 'found "=" at column 7'],
    ['1e999', 'The number is too large'],
    [5, 'A formula must be a string, but is 5'],
  ])('%j', (text, message) => expectRefusal(() => formula(text), TypeError, message));

  test.each(['(', '-', 'x^', 'sin('])('nesting by %s has a limit', (opening) => {
    const nested = (depth) => `${opening.repeat(depth)}x${opening.endsWith('(') ? ')'.repeat(depth) : ''}`;
    expect(formula(nested(200)).variables).toEqual(['x']);
    expectRefusal(() => formula(nested(201)), RangeError, 'beyond 200 levels');
  });

  test('length has a limit, up to which no stack overflows', () => {
    const longest = `a${'+a'.repeat(49_999)} `;
    expect(evaluate(longest, { a: 2 })).toEqual({ value: 100_000, gradient: [50_000] });
    expectRefusal(() => formula(`${longest} `), RangeError, 'may have 100000 characters, but this one has 100001');
  });
});

describe('a model', () => {
  test.each([
    ['a * x', ['a'], 'x'],
    ['a * (t - t0)', ['a', 't0'], 't'],
    ['x = v * t', ['v'], 't'],
    ['x * t', ['x'], 't'],
    ['f(e; a) = a * e', ['a'], 'e'],
  ])('%s with %j has the predictor %s', (text, parameters, name) => {
    expect(readModel(text, parameters).predictors).toEqual([name]);
  });

  test.each([
    ['a * x + c', ['a'], 'Unknown name "c" at column 9'],
    ['a * exp(-rte)', ['a', 'rate'], 'The nearest known one is "rate"'],
    ['ax + a', ['a'], 'write a*x'],
    ['a * t', ['a', 'c'], 'start.c is not used'],
    ['a * t + c', ['a'], 'Only one of "t" and "c" can be the predictor at column 9'],
    ['y = a * y', ['a'], 'Unknown name "y"'],
    ['log(y) = a * x', ['a'], 'Expected only a name'],
    ['a * t', ['a', 't'], 'names both', ['t']],
  ])('%s with %j is refused', (text, parameters, message, predictors) => {
    expectRefusal(() => readModel(text, parameters, predictors), TypeError, message);
  });

  test('shares subexpressions, folds constants and multiplies small powers out', () => {
    const { graph, value } = readModel('exp(a * x)^(1 + 1) + exp(x * a)', ['a']);
    const operations = graph.neededFor([value]).map((node) => graph.nodes[node].op);
    expect(operations).toEqual(['variable', 'variable', 'multiply', 'exp', 'multiply', 'add']);
  });
});
