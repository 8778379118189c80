/** Minima of a sum of squares at which the Jacobian loses rank, so that only the residuals' curvature holds them. */
import { describe, expect, test } from 'vitest';
import { leastSquares } from '../../src/index.js';
import { range } from '../solutions.js';
import { expectAnswer, findsCurve, findsFit, findsMinimum } from './answers.js';

describe('the Jacobian is singular at the minimum', () => {
  const raised = ['(x + y - 3)^2 + 1', '(x - y - 1)^2 + 1'];
  findsFit([
    [raised, [0.001, 2], [2, 1]],
    [raised, [0, 0], [2, 1]],
    [raised, [1e-9, 1e-9], [2, 1]],
    [raised, [30, -20], [2, 1]],
    [['(x - 3)^2 + 1'], [0.001], [3]],
    [
      ['cosh(x - 2)', 'y - 1'],
      [0.001, 5],
      [2, 1],
    ],
    [['(x - 2)^2 + (y - 1)^2 + 1'], [0.001, 2], [2, 1]],
    [['sin(x) - 2', 'y - x'], [0.001, 1], [Math.PI / 2, Math.PI / 2], { lower: -1, upper: 4 }],
  ]);

  // The data fall, and the model's slope cannot be negative.
  const rising = { text: '(a - 2)^2 * x + b', model: (x, { a, b }) => (a - 2) ** 2 * x + b };
  findsCurve([[rising, { x: [0, 1, 2], y: [3, 2, 1] }, { a: 0.001, b: 1 }, [2, 2]]]);
});

describe('a variable without effect', () => {
  test('leaves the nearest point of a circle a success', () => {
    expectAnswer(
      leastSquares(([a]) => [2 * Math.cos(a) - 3, 2 * Math.sin(a)], [0.5, 1]),
      1,
    );
  });

  for (const idle of [0, 1, 1e6]) {
    findsFit([
      [['2 * cos(x) - 3', '2 * sin(x) + 0 * y'], [0.5, idle], 1],
      [['(x - 3)^2 + 1 + 0 * y'], [0.5, idle], 1],
      [['x - 1', 'x - 3 + 0 * y'], [0.5, idle], 2],
    ]);
    findsMinimum([
      ['13 - 12 * cos(x) + 0 * y', [0.5, idle], 1],
      ['(x - 3)^2 + (z - 1)^2 + 2 + 0 * y', [0.5, idle, 0], 2, { lower: -1 }],
    ]);
  }

  const unused = { text: 'a * x + 0 * b', model: (x, { a }) => a * x };
  findsCurve([[unused, { x: [1, 1, 2], y: [2, 4, 6] }, { a: 1, b: 1 }, 2]]);
});

describe('an arm of seven joints that reaches for a target too far away', () => {
  const LINKS = [0.34, 0.2, 0.2, 0.2, 0.2, 0.1, 0.126];
  const REACH = LINKS.reduce((sum, length) => sum + length);

  /** The joints twist and bend in turn, and each link lies along its own z axis. The last twist moves nothing. */
  function tipInSpace(angles) {
    return LINKS.reduceRight(
      ([x, y, z], length, j) => {
        const [c, s] = [Math.cos(angles[j]), Math.sin(angles[j])];
        const height = z + length;
        return j % 2 === 0 ? [c * x - s * y, s * x + c * y, height] : [c * x + s * height, y, c * height - s * x];
      },
      [0, 0, 0],
    );
  }

  function tipInPlane(angles) {
    let [x, y, heading] = [0, 0, 0];
    LINKS.forEach((length, j) => {
      heading += angles[j];
      [x, y] = [x + length * Math.cos(heading), y + length * Math.sin(heading)];
    });
    return [x, y];
  }

  // The nearest pose is stretched out from the first joint that bends.
  const gapInSpace = ([x, y, z]) => Math.hypot(x, y, z - LINKS[0]) - (REACH - LINKS[0]);
  const gapInPlane = (target) => Math.hypot(...target) - REACH;

  test.each([
    [[2, 0.5, 1], tipInSpace, gapInSpace],
    [[1, 1, 1.5], tipInSpace, gapInSpace],
    [[1.2, -0.4, 0.3], tipInSpace, gapInSpace],
    [[5, 3, 2], tipInSpace, gapInSpace],
    [[2, 2, 2], tipInSpace, gapInSpace],
    [[0, 0, 2], tipInSpace, gapInSpace],
    [[2, 1], tipInPlane, gapInPlane],
    [[0.5, 1.5], tipInPlane, gapInPlane],
  ])('stretches towards %j', (target, tip, gap) => {
    for (const start of [Array(7).fill(0.1), Array(7).fill(0.5), range(7, (j) => 0.1 * (j + 1) * (-1) ** (j + 1))]) {
      const misses = (angles) => tip(angles).map((entry, i) => entry - target[i]);
      const result = leastSquares(misses, start, { lower: -2.9, upper: 2.9 });
      expectAnswer(result, gap(target) ** 2);
      expect(result.evaluations.function).toBeLessThan(5000);
    }
  });
});
