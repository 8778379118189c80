import { expect, test } from 'vitest';
import { minimize } from '../../../src/index.js';
import { secondOrderSteplength } from '../../../src/methods/second-order-steplength.js';
import { expectRefusal } from '../../errors.js';
import { addBlock, addSlopes, assemble } from '../../problems/assemble.js';
import * as problems from '../../problems/index.js';
import { PUBLISHED, publishedRun } from '../../reproduce/papers/second-order-steplength.js';
import { runNewton, surveyMgh } from './second-derivatives.js';

/** x² − y² + cy⁴. */
const saddle = (c, start) =>
  assemble('Saddle', start, [], ([x, y], g, H) => {
    if (g) addSlopes(g, 0, 1, 2 * x, 4 * c * y ** 3 - 2 * y);
    if (H) addBlock(H, 0, 1, 2, 0, 12 * c * y * y - 2);
    return x * x - y * y + c * y ** 4;
  });

const near = (...entries) => entries.map((entry) => expect.closeTo(entry, 5));

test('a start on a saddle is left in one step', () => {
  const { counts, x } = publishedRun(saddle(0.5, [0, 0]));
  expect(counts).toBe('3/2/1');
  expect(Array.from(x, Math.abs)).toEqual(near(0, 1));
});

test('the search is curved: s is cut to a quarter where d is cut to a half', () => {
  const problem = saddle(2, [1, 0]);
  const { points } = runNewton(problem, secondOrderSteplength(PUBLISHED));
  expect(points[0].map(Math.abs)).toEqual(near(0.75, Math.SQRT1_2));
  expect(publishedRun(problem)).toMatchObject({ counts: '8/6/1', value: expect.closeTo(-0.125, 9) });
});

test('a Hessian with a zero diagonal takes a 2 × 2 pivot', () => {
  const problem = assemble('Twist', [0, 0], [], ([x, y], g, H) => {
    if (g) addSlopes(g, 0, 1, y + x ** 3, x + y ** 3);
    if (H) addBlock(H, 0, 1, 3 * x * x, 1, 3 * y * y);
    return x * y + (x ** 4 + y ** 4) / 4;
  });
  const { counts, x } = publishedRun(problem);
  expect(counts).toBe('7/6/1');
  expect(Array.from(x).sort()).toEqual(near(-1, 1));
});

test('the memory saves hundreds of steps in a steep valley', () => {
  expect(publishedRun(problems.scaledRosenbrock(1e6)).counts).toBe('15/10/0');
  expect(publishedRun(problems.scaledRosenbrock(1e6), { memory: 0 }).gradients).toBeGreaterThan(300);
});

test("without the relative floor Powell's badly scaled problem takes 33 gradients, not 872", () => {
  expect(publishedRun(problems.objectiveOf(problems.powellBadlyScaled), { pivotFloor: 0 }).counts).toMatch(/^41\/33/);
});

test('the defaults leave a saddle in any units of f', () => {
  const { value, gradient, hessian, start } = saddle(0.5, [0, 0]);
  for (const unit of [1e-30, 1, 1e30]) {
    const scale = (entries) => entries.map((entry) => unit * entry);
    const scaled = {
      start,
      value: (x) => unit * value(x),
      gradient: (x) => scale(gradient(x)),
      hessian: (x) => hessian(x).map(scale),
    };
    const result = runNewton(scaled, secondOrderSteplength());
    expect([result.status, result.value / unit]).toEqual(['converged', expect.closeTo(-0.5, 9)]);
  }
});

test('a singular Hessian does not prolong the run', () => {
  const result = runNewton(problems.objectiveOf(problems.linearRank1(4)), secondOrderSteplength());
  expect(result.status).toBe('converged');
  expect(result.iterations).toBeLessThan(10);
});

test('steps that differences cannot resolve end the run', () => {
  const { value, start } = problems.objectiveOf(problems.powellSingular);
  expect(minimize(value, start, { method: secondOrderSteplength(), maxIterations: 500 }).status).toBe('converged');
});

test('the defaults solve the standard problems', () => {
  const { solved, mistaken } = surveyMgh(secondOrderSteplength());
  expect(solved.length).toBeGreaterThanOrEqual(33);
  expect(mistaken).toEqual([]);
});

test('a bad parameter is refused by name', () => {
  expectRefusal(() => secondOrderSteplength({ pivotFloor: -1 }), RangeError, 'pivotFloor of secondOrderSteplength');
});
