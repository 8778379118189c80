import fc from 'fast-check';
import { expect, test } from 'vitest';
import { gradientOf } from '../../../src/formula/derivatives.js';
import { readModel } from '../../../src/formula/formula.js';
import { Program } from '../../../src/formula/program.js';
import { formula } from '../../../src/index.js';
import { check, uniform } from '../../seeded.js';
import { evaluate } from './evaluate.js';

/** By Simpson's rule, which shares nothing with the library's series. */
function erf(x) {
  const end = Math.max(-6, Math.min(6, x));
  let sum = 0;
  for (let i = 0; i <= 2000; i++) sum += (i % 2000 === 0 ? 1 : 2 + 2 * (i % 2)) * Math.exp(-(((i * end) / 2000) ** 2));
  return (sum * end) / 3000 / Math.sqrt(Math.PI);
}

const PLAIN = { erf, erfc: (x) => 1 - erf(x) };
const UNARY =
  'abs sqrt exp expm1 log log1p log10 log2 sin cos tan asin acos atan sinh cosh tanh asinh acosh atanh erf erfc'.split(
    ' ',
  );
const BINARY = ['pow', 'atan2', 'min', 'max'];
/** With how tightly each binds. */
const OPERATORS = [
  ['+', 1, (a, b) => a + b],
  ['-', 1, (a, b) => a - b],
  ['*', 2, (a, b) => a * b],
  ['/', 2, (a, b) => a / b],
  ['^', 4, (a, b) => a ** b],
];
const NAMES = ['a', 'b', 'c'];

/** A text with no more parentheses than it needs, and the same function as closures. */
function randomFormula(random, depth) {
  const pick = (list) => list[Math.floor(random() * list.length)];
  const operand = (least) => {
    const part = randomFormula(random, depth - 1);
    return part.binding < least ? { ...part, text: `(${part.text})` } : part;
  };
  const kind = depth === 0 ? 'leaf' : pick(['leaf', 'sign', 'call', 'call', 'operator', 'operator', 'operator']);
  if (kind === 'leaf') {
    const leaf = pick([...NAMES, ...NAMES, 1, 2, 3, 0.5]);
    return { text: `${leaf}`, binding: 5, at: (point) => point[leaf] ?? leaf };
  }
  if (kind === 'sign') {
    const u = operand(3);
    return { text: `-${u.text}`, binding: 3, at: (point) => -u.at(point) };
  }
  if (kind === 'call') {
    const name = pick([...UNARY, ...BINARY]);
    const parts = BINARY.includes(name) ? [operand(0), operand(0)] : [operand(0)];
    if (['asin', 'acos', 'acosh'].includes(name)) parts[0] = awayFromOne(parts[0]);
    if (name === 'pow') parts[0] = asBase(...parts);
    const at = (point) => finite((PLAIN[name] ?? Math[name])(...parts.map((part) => part.at(point))));
    return { text: `${name}(${parts.map(({ text }) => text)})`, binding: 5, at };
  }
  const [symbol, binding, apply] = pick(OPERATORS);
  const [u, v] = symbol === '^' ? [operand(5), operand(3)] : [operand(binding), operand(binding + 1)];
  const first = symbol === '^' ? asBase(u, v) : u;
  return { text: u.text + symbol + v.text, binding, at: (point) => finite(apply(first.at(point), v.at(point))) };
}

/** The part, with the samples discarded at which its value fails a condition. */
function restricted(part, holds) {
  const at = (point) => {
    const value = part.at(point);
    fc.pre(holds(value));
    return value;
  };
  return { ...part, at };
}

/** A power of a negative base has no derivative by its exponent. */
const asBase = (base, exponent) => restricted(base, (value) => value > 0 || !/\b[abc]\b/.test(exponent.text));
/** The slope of asin and its kind is infinite at ±1, which `a / a` hits exactly. */
const awayFromOne = (part) => restricted(part, (value) => Math.abs(Math.abs(value) - 1) > 1e-3);

/** Discards a sample with a part that is so large or small that rounding would decide the comparison. */
function finite(value) {
  fc.pre(Math.abs(value) < 1e3 && Math.abs(value) > 1e-3);
  return value;
}

/** The central difference, for a sample that is smooth enough for two steps to agree. */
function difference(f, point, name) {
  const [coarse, fine] = [1e-4, 1e-5].map(
    (h) => (f({ ...point, [name]: point[name] + h }) - f({ ...point, [name]: point[name] - h })) / (2 * h),
  );
  fc.pre(Math.abs(coarse - fine) < 1e-6 * (1 + Math.abs(fine)));
  return fine;
}

function expectNear(found, wanted, tolerance, text) {
  expect(Math.abs(found - wanted), text).toBeLessThan(tolerance * (1 + Math.abs(wanted)));
}

test('random formulas agree with closures, and their first and second derivatives with differences', () => {
  const seen = new Set();
  const property = fc.property(fc.noBias(fc.integer()), (seed) => {
    const random = uniform(seed);
    const { text, at } = randomFormula(random, 4);
    const point = Object.fromEntries(NAMES.map((name) => [name, 3 * random() - 1]));
    const wanted = at(point);
    const names = formula(text).variables;
    const { graph, value } = readModel(text, names);
    const valueOf = (node) => (where) => new Program(graph, [node], NAMES).run(Object.values(where))[0];
    expectNear(valueOf(value)(point), wanted, 1e-8, text);
    gradientOf(graph, value, names).forEach((slope, i) => {
      expectNear(valueOf(slope)(point), difference(at, point, names[i]), 1e-6, text);
      gradientOf(graph, slope, names).forEach((bend, j) => {
        expectNear(valueOf(bend)(point), difference(valueOf(slope), point, names[j]), 1e-6, text);
      });
    });
    for (const [, name] of text.matchAll(/(\w+)\([abc][,)]/g)) seen.add(name);
  });
  check(property, 1500);
  expect([...seen].sort()).toEqual([...UNARY, ...BINARY].sort());
});

test("random text gives a value or the parser's own error", () => {
  const pieces = fc.constantFrom(
    ...'x x 1 .5 e 1e ( ) ( ) + - * / ^ ** , = . ² − sin( max( f( Math. __proto__'.split(' '),
    ' ',
    '\n',
  );
  const texts = fc.oneof(fc.string({ unit: pieces }), fc.string({ unit: 'binary' }), fc.string());
  let values = 0;
  const property = fc.property(texts, (text) => {
    let result;
    try {
      result = evaluate(text, {}).value;
    } catch (error) {
      expect(error.constructor).toBe(TypeError);
      expect(error.message).toMatch(/column \d+ of the formula/);
      return;
    }
    expect(result).toBeTypeOf('number');
    values++;
  });
  check(property, 5000);
  expect(values).toBeGreaterThan(20);
});
