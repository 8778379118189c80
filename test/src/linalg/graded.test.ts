// `solve` on rectangular matrices whose entries range from 1e-100 to 1e100, against exact rational arithmetic.
import { describe, expect, test } from 'vitest';
import { solve } from '../../../src/linalg.js';
import { apply, dot, expectClose, norm, randomVector, range, transpose } from '../../bindings/steps/support.js';
import { exactSolution } from '../../exact-least-squares.js';
import { uniform } from '../../seeded.js';

/** The decades by which the rows, the columns and the single entries differ from 1, and the fraction of zeros. */
const GRADINGS = {
  rows: { rows: 100 },
  columns: { columns: 100 },
  'rows and columns': { rows: 50, columns: 50 },
  'mild rows and columns': { rows: 3, columns: 3 },
  'sparse rows and columns': { rows: 50, columns: 50, zeros: 0.6 },
  entries: { entries: 100 },
};

/** Whole numbers times powers of two, so that a low rank is exact. */
function draw(random, m, n, isDeficient, { rows = 0, columns = 0, entries = 0, zeros = 0 }) {
  const power = (decades) => 2 ** Math.round(Math.log2(10) * decades * (2 * random() - 1));
  const whole = () => (random() < zeros ? 0 : (random() < 0.5 ? -1 : 1) * Math.ceil(200 * random()));
  const rank = 1 + Math.floor(random() * (Math.min(m, n) - 1));
  const [left, right] = [m, n].map((count) => range(count).map(() => range(rank).map(whole)));
  const [rowSizes, columnSizes] = [range(m).map(() => power(rows)), range(n).map(() => power(columns))];
  const a = rowSizes.map((height, i) =>
    columnSizes.map((width, j) => (isDeficient ? dot(left[i], right[j]) : whole()) * height * width * power(entries)),
  );
  return { a, b: rowSizes.map((height) => height * (2 * random() - 1)) };
}

test('the exact reference gives the pseudoinverse', () => {
  expect(exactSolution([[3, 4]], [25])).toEqual([3, 4]);
  expect(exactSolution([[1], [1]], [1, 2])).toEqual([1.5]);
  const dependent = [
    [1, 1, 0],
    [2, 2, 0],
  ];
  expect(exactSolution(dependent, [10, 0])).toEqual([1, 1, 0]);
});

describe.each(Object.entries(GRADINGS))('with graded %s', (_, grading) => {
  test.each([
    [9, 33, 'full'],
    [9, 33, 'low'],
    [33, 9, 'full'],
    [33, 9, 'low'],
    [3, 4, 'low'],
  ])('a %i × %i matrix of %s rank gives the exact solution', (m, n, rank) => {
    for (let seed = 1; seed <= 4; seed++) {
      const { a, b } = draw(uniform(seed), m, n, rank === 'low', grading);
      expectClose([...solve(a, b)], exactSolution(a, b), 1e-9);
    }
  });

  // With zeros and a low rank, the rounding of b makes the equations inconsistent, and even the exact solution long.
  test.each('zeros' in grading ? ['full'] : ['full', 'low'])(
    'a wide system of %s rank is solved by an x no longer than the one that made its right side',
    (rank) => {
      for (let seed = 1; seed <= 100; seed++) {
        const random = uniform(seed);
        const { a } = draw(random, 9, 33, rank === 'low', grading);
        const known = randomVector(random, 33);
        const b = apply(a, known);
        const x = [...solve(a, b)];
        expect(norm(x)).toBeLessThanOrEqual(norm(known));
        a.forEach((row, i) => expectClose(dot(row, x), b[i], 1e-9, norm(row)));
      }
    },
  );
});

test('equations that agree in their large entries are told apart by their small ones', () => {
  const a = [
    [1e100, 1, 0, 0],
    [1e100, 0, 1, 0],
    [0, 1, 0, 0],
  ];
  expectClose([...solve(a, [1, 1, 5])], [-4e-100, 5, 5, 0], 1e-15);
});

test('a huge weight makes a constraint of a row', () => {
  const a = [
    [1, 0],
    [0, 1],
    [1e30, 1e30],
  ];
  expectClose([...solve(a, [1, 2, 1e30])], [0, 1], 1e-15);
});

test('columns that depend on each other but for rounding count as dependent, also in their small rows', () => {
  const random = uniform(1);
  const columns = transpose(
    range(2000)
      .map(() => [10 + random(), 20 + random()])
      .map(([p, q]) => [p, q, p + q]),
  );
  const centred = transpose(
    columns.map((column) => {
      const mean = column.reduce((sum, value) => sum + value) / column.length;
      return column.map((value) => value - mean);
    }),
  );
  expectClose([...solve(centred, apply(centred, [3, 0, 0]))], [2, -1, 1], 1e-12);
});

test.each([
  ['a Hilbert matrix', (i, j) => 1 / (i + j + 1)],
  ['decaying exponentials', (i, j) => Math.exp((-i * (j + 1)) / 5)],
])('%s, whose singular values fade into rounding, gives back a smooth solution', (_, entry) => {
  const a = range(50).map((i) => range(20).map((j) => entry(i, j)));
  const ones = new Array(20).fill(1);
  expectClose([...solve(a, apply(a, ones))], ones, 1e-2);
});
