import { describe, expect, it } from 'vitest';
import { OPERATIONS } from '../../../bindings/formula/operations.js';
import { uniform } from '../../seeded.js';
import { applyOperation } from './apply.js';
import { erf, erfc, neighbour, ulps } from './exact.js';

/** The operations that must give these very bits. */
const EXACT = {
  add: (a, b) => a + b,
  subtract: (a, b) => a - b,
  multiply: (a, b) => a * b,
  divide: (a, b) => a / b,
  min: Math.min,
  max: Math.max,
  scale: (a, b) => (a === 0 ? 0 : a * b),
  atLeast: (a, b) => (a >= b ? 1 : a < b ? 0 : NaN),
  negate: (a) => -a,
  abs: Math.abs,
  sign: Math.sign,
  sqrt: Math.sqrt,
};
const SLOW = { erf, erfc };

const withNegatives = (values) => values.flatMap((x) => [x, -x]);
const range = (count, entry) => Array.from({ length: count }, (_, i) => entry(i));

const SPECIAL = withNegatives([
  ...[0, Infinity, NaN, Number.MIN_VALUE, 1e-310, 2 ** -1022, 1e-200, 1e200, Number.MAX_VALUE],
  ...[0.5, 1 - 2 ** -53, 1, 1 + 2 ** -52, 2, 2.5, 3, 1023, 1024, 1074, 1075, 2 ** 53 - 1, 2 ** 53],
]);

/** Where a method changes, or a result leaves the range. */
const SEAMS = withNegatives(
  [
    ...[
      1e-9,
      1 / 32,
      0.25,
      0.5,
      Math.SQRT1_2,
      0.75,
      Math.PI / 4,
      1,
      Math.SQRT2,
      3,
      6,
      7,
      15,
      20,
      27.2,
      28,
      40,
      700,
      746,
    ],
    ...[708.3964185322641, 709.782712893384, 710.4758600739439, 745.1332191019411, 1.6e6, 1e9],
  ].flatMap((x) => [-1, 0, 1].map((places) => neighbour(x, places))),
);

/** Draws from ranges wide and narrow. */
function samplers(random) {
  const signed = (x) => (random() < 0.5 ? -x : x);
  const fine = () => random() + random() * 2 ** -31;
  const binades = (low, high) => signed((1 + fine()) * 2 ** Math.floor(low + (high - low) * random()));
  return [
    ...[0.05, 1, 4, 30, 750, 2e6].map((size) => () => signed(size * fine())),
    () => binades(-1074, 1023),
    () => binades(-1074, -1015),
    () => binades(-60, 60),
    () => signed(1 + binades(-53, -3)),
    () => signed(Math.floor(40 * random())),
  ];
}

function expectClose(operation, a, b = a) {
  const reference = EXACT[operation] ?? SLOW[operation] ?? Math[operation];
  const allowed = operation in EXACT ? 0 : 2;
  const misses = Array.from(applyOperation(operation, a, b))
    .map((actual, i) => ({ a: a[i], b: b[i], actual, expected: reference(a[i], b[i]) }))
    .filter(({ actual, expected }) => ulps(actual, expected) > allowed);
  expect(misses.slice(0, 5)).toEqual([]);
}

describe.each(OPERATIONS)('%s', (operation) => {
  const isBinary = OPERATIONS.indexOf(operation) <= OPERATIONS.indexOf('atLeast');
  const draws = samplers(uniform(OPERATIONS.indexOf(operation)));

  it('is right at special values and seams', () => {
    if (!isBinary) return expectClose(operation, [...SPECIAL, ...SEAMS]);
    const pairs = SPECIAL.flatMap((a) => SPECIAL.map((b) => [a, b]));
    expectClose(
      operation,
      pairs.map(([a]) => a),
      pairs.map(([, b]) => b),
    );
  });

  it('is accurate over wide and narrow ranges', () => {
    const count = operation in SLOW ? 100 : isBinary ? 200 : 3000;
    for (const a of draws)
      for (const b of isBinary ? draws : [a]) expectClose(operation, range(count, a), range(count, b));
  });

  it('gives an entry the same result whatever stands beside it', () => {
    const a = draws.flatMap((draw) => range(20, draw));
    const b = [...a].reverse();
    const beside = (values, other) => values.flatMap((x) => [other(x), x]);
    const results = (other) => applyOperation(operation, beside(a, other), beside(b, other)).filter((_, i) => i % 2);
    const alone = Array.from(results((x) => x));
    for (const other of [NaN, -Infinity, 0, 0.5, 1e300]) expect(Array.from(results(() => other))).toEqual(alone);
  });
});

describe('hard arguments', () => {
  it.each(['sin', 'cos', 'tan'])('%s keeps its relative accuracy beside multiples of π/2', (operation) => {
    const random = uniform(1);
    const multiples = range(6000, (k) => (k < 2000 ? k : Math.floor(2 ** (45 * random()))) * (Math.PI / 2));
    // The last is the double closest to any multiple.
    expectClose(operation, [...multiples, 45.553093477052, 6381956970095103 * 2 ** 797]);
  });

  it('pow is accurate where the exponent magnifies the error of the logarithm', () => {
    const random = uniform(2);
    const bases = range(20000, () => 1 + (random() < 0.5 ? -1 : 1) * 2 ** (-1 - 19 * random()));
    expectClose(
      'pow',
      bases,
      bases.map((x) => (1460 * random() - 748) / Math.log(x)),
    );
  });

  // Math.pow is no measure here: that of Node.js 20 is hundreds of ulp off. The values are mpmath's, in 130 bits.
  it.each([
    [0.9999998533205589, 2565288152.069191, 3.853165908717896e-164],
    [1.000000272697435, 2480927146.9842367, 6.585992886431794e293],
    [1.0000002385780664, 2212434161.3752193, 1.726705103055575e229],
    [0.9999997859746823, 2722508114.778076, 8.766056827226655e-254],
  ])('pow(%d, %d) is accurate, with an exponent beyond 2³¹', (base, exponent, expected) => {
    expect(ulps(applyOperation('pow', [base], [exponent])[0], expected)).toBeLessThanOrEqual(1);
  });

  it('erfc keeps its relative accuracy in every piece, down to the subnormals', () => {
    expectClose(
      'erfc',
      range(280, (i) => i / 10 + 0.013),
    );
  });

  it('results that are whole numbers are exact', () => {
    const whole = range(23, (k) => k);
    const powers = whole.map((k) => Number(`1e${k}`));
    expect([
      ...applyOperation(
        'pow',
        whole.map(() => 10),
        whole,
      ),
    ]).toEqual(powers);
    expect([...applyOperation('log10', powers)]).toEqual(whole);
    expect([
      ...applyOperation(
        'log2',
        whole.map((k) => 1 << k),
      ),
    ]).toEqual(whole);
    expect([
      ...applyOperation(
        'pow',
        whole.map((k) => -k - 1),
        whole.map(() => 3),
      ),
    ]).toEqual(whole.map((k) => -(k + 1) * (k + 1) * (k + 1)));
    expect([
      ...applyOperation('exp', [0]),
      ...applyOperation('cos', [0]),
      ...applyOperation('cosh', [0]),
      ...applyOperation('erfc', [0]),
    ]).toEqual([1, 1, 1, 1]);
  });
});
