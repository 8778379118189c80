/** The size of the start says nothing of the size of the answer. */
import { describe, test } from 'vitest';
import { findRoot } from '../../src/index.js';
import {
  decay,
  DECAY_DATA,
  DECAY_FIT,
  expectAnswer,
  findsCurve,
  findsFit,
  findsMinimum,
  findsRoot,
  line,
} from './answers.js';

describe('physical constants from a start of 1', () => {
  test('the elementary charge', () => {
    expectAnswer(findRoot('q * 3.1e5 = 4.96e-14', { q: 1 }), [1.6e-19]);
  });

  test('the saturation current of a diode', () => {
    expectAnswer(findRoot('Is * (exp(1.9 / 0.04) - 1) = 0.02', { Is: 1 }), [4.699396675e-23]);
  });

  findsRoot([
    [['x * 3.1e5 - 4.96e-14'], [1], [1.6e-19]],
    [['x * (exp(1.9 / 0.04) - 1) - 0.02'], [1], [4.699396675e-23]],
  ]);

  const photoelectric = { text: 'h * x - W', model: (x, { h, W }) => h * x - W };
  const data = { x: [5.5e14, 6.1e14, 6.9e14, 7.4e14, 8.2e14], y: [0.45e-19, 0.83e-19, 1.38e-19, 1.69e-19, 2.24e-19] };
  findsCurve([[photoelectric, data, { h: 1, W: 1 }, [6.63309672e-34, 3.20577196e-19]]]);
});

const SIZES = [1e-40, 1e-25, 1e-12, 1e12, 1e25, 1e40];

describe.each(SIZES.flatMap((size) => [0, 1].map((from) => [size, from])))('answers near %d from %d', (size, from) => {
  // The variable x in units of its answer's size, and y in the reciprocal units.
  const [u, v] = [`(x / ${size})`, `(y * ${size})`];
  const [one, two, three] = [1, 2, 3].map((n) => Array(n).fill(from));

  describe('in one variable', () => {
    findsRoot([
      [[`x - 3 * ${size}`], one, [3 * size]],
      [[`${u} + 3`], one, [-3 * size]],
      [[`${u}^3 + ${u} - 10`], one, [2 * size]],
    ]);
    findsFit([
      [[`${u} - 1`, `2 * ${u} - 7`], one, [3 * size]],
      [[`${u}^3 + ${u} - 10`, `${u} - 2`], one, [2 * size]],
    ]);
    findsMinimum([
      [`(x - 3 * ${size})^2`, one, [3 * size]],
      [`(${u} + 3)^2 + 1`, one, [-3 * size]],
      [`${u}^4 / 4 + ${u}^2 / 2 - 10 * ${u}`, one, [2 * size]],
    ]);
  });

  describe('beside variables of other sizes', () => {
    findsRoot([
      [[`${u} + y - 5`, `${u} - y - 1`], two, [3 * size, 2]],
      [[`${u} - 3`, `${v} - 2`, `z^3 + z - 2`], three, [3 * size, 2 / size, 1]],
    ]);
    findsFit([[[`${u} - 1`, `y - 2`, `${u} + y - 6`], two, [2 * size, 3]]]);
    findsMinimum([
      [`(${u} - 3)^2 + (y - 2)^2 + (${u} - 3) * (y - 2)`, two, [3 * size, 2]],
      [`(${u} - 3)^2 + (${v} - 2)^2`, two, [3 * size, 2 / size]],
    ]);
  });

  describe('in a fit', () => {
    const scaled = (values) => values.map((value) => value * size);
    // The regression line of these points is 1.9·x + 1.15.
    const [x, y] = [
      [0, 1, 2, 3],
      [1, 3.2, 5.1, 6.7],
    ];
    findsCurve([
      [line, { x, y: scaled(y) }, { a: from, b: from }, [1.9 * size, 1.15 * size]],
      [line, { x: scaled(x), y }, { a: from, b: from }, [1.9 / size, 1.15]],
      [decay, { ...DECAY_DATA, y: scaled(DECAY_DATA.y) }, { a: from, k: from }, [DECAY_FIT[0] * size, DECAY_FIT[1]]],
    ]);
  });
});

describe.each(SIZES)('answers near %d of functions that a start of 0 or 1 would take out of range', (size) => {
  const u = `(x / ${size})`;
  findsRoot([
    [[`log(${u}) - 1`], [1], [Math.E * size]],
    [[`sqrt(${u}) - 3`], [1], [9 * size], { lower: 0 }],
    [[`exp(${u}) - 2`], [0], [Math.LN2 * size]],
  ]);
  findsMinimum([
    [`log(${u})^2`, [1], [size]],
    [`exp(${u}) - 2 * ${u}`, [0], [Math.LN2 * size]],
  ]);
  const data = { ...DECAY_DATA, x: DECAY_DATA.x.map((t) => t / size) };
  findsCurve([[decay, data, { a: 1, k: 0 }, [DECAY_FIT[0], DECAY_FIT[1] * size]]]);
});

describe('an answer of zero is still found', () => {
  findsRoot([
    [['x^3 + x'], [1], [0]],
    [
      ['x + y - 2', 'x - y + 2'],
      [1, 1],
      [0, 2],
    ],
    [
      ['exp(x) - 1', 'y - 1e-30'],
      [1, 1],
      [0, 1e-30],
    ],
  ]);
  findsFit([
    [
      ['exp(x) - 1', 'x', 'y - 1e-30'],
      [1, 1],
      [0, 1e-30],
    ],
  ]);
  findsMinimum([
    ['x^2 + y^2', [1, 1], [0, 0]],
    ['cosh(x) + (y - 2)^2', [1, 1], [0, 2]],
  ]);
});
