import { expect, test } from 'vitest';
import { minimize } from '../../../src/index.js';
import { curvilinearPath } from '../../../src/methods/curvilinear-path.js';
import { expectRefusal } from '../../errors.js';
import { assemble } from '../../problems/assemble.js';
import { exponentialValley, scaledRosenbrock, sineValley, srosenbr } from '../../problems/index.js';
import { publishedCounts } from '../../reproduce/papers/curvilinear-path.js';
import { runNewton, surveyMgh } from './second-derivatives.js';

test('the first step lies on the polygon of conjugate gradients', () => {
  const quadratic = assemble('Quadratic', [0, 0, 0], [], (x, g, H) =>
    [1, 4, 16].reduce((f, c, i) => {
      if (g) g[i] = 1 + c * x[i];
      H?.add(i, i, c);
      return f + x[i] + (c * x[i] ** 2) / 2;
    }, 0),
  );
  const stepFor = (firstRadius) => runNewton(quadratic, curvilinearPath({ scaled: false, firstRadius })).points[0];
  expect(stepFor(0.5)).toEqual([-0.376446, -0.318049, -0.08446].map((entry) => expect.closeTo(entry, 6)));
  expect(stepFor(0.8)).toEqual([-0.723495, -0.336408, -0.05818].map((entry) => expect.closeTo(entry, 6)));
});

test('one rise of f saves hundreds of steps in a steep valley', () => {
  const valley = exponentialValley(1e8);
  expect(publishedCounts(valley)).toBe('5/6');
  expect(parseInt(publishedCounts(valley, { memory: 0 }))).toBeGreaterThan(400);
  const { points } = runNewton(valley, curvilinearPath({ scaled: false, firstRadius: 1, largestRadius: 1 }));
  const values = [valley.start, ...points.slice(0, 5)].map(valley.value);
  expect(values.filter((value, k) => value > values[k - 1])).toHaveLength(1);
});

test('acceptance is by (2.9), where the usual nonmonotone ratio would give 272/544', () => {
  expect(publishedCounts(sineValley(1e6))).toBe('265/529');
});

test('cutting the radius to the length of the path, as printed, loses the gain', () => {
  expect(publishedCounts(scaledRosenbrock(1e6))).toBe('11/14');
  expect(parseInt(publishedCounts(scaledRosenbrock(1e6), { basis: 'step' }))).toBeGreaterThan(250);
});

test('a rejected Newton point is not evaluated again, which changes no iterate', () => {
  expect(publishedCounts(scaledRosenbrock(1e6), { memory: 0, reevaluate: false })).toBe('347/527');
});

test('the defaults solve the standard problems', () => {
  const { solved, mistaken } = surveyMgh(curvilinearPath());
  expect(solved.length).toBeGreaterThanOrEqual(33);
  expect(mistaken).toEqual([]);
});

test('products alone serve 100,000 variables', () => {
  const { value, start, gradient, hessianProduct } = srosenbr(100_000);
  const result = minimize(value, start, { gradient, hessianProduct, method: curvilinearPath() });
  expect(result).toMatchObject({ status: 'converged', value: expect.closeTo(0, 8) });
}, 60_000);

test('a bad parameter is refused by name', () => {
  expectRefusal(() => curvilinearPath({ mostVertices: 2 }), RangeError, 'mostVertices of curvilinearPath');
  expectRefusal(() => curvilinearPath({ largestRadius: 0 }), RangeError, 'largestRadius of curvilinearPath');
});
