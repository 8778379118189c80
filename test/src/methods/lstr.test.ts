import { describe, expect, test } from 'vitest';
import { findRoot } from '../../../src/index.js';
import { lstr } from '../../../src/methods.js';
import { equationSystems } from '../../problems/equations/index.js';
import { PUBLISHED } from '../../reproduce/papers/lstr.js';
import { countRootRun } from '../../reproduce/root-counts.js';

const closeTo = (values, digits) => values.map((value) => expect.closeTo(value, digits));
const count = (number, more, most = 60) =>
  countRootRun(equationSystems[number](500), lstr({ ...PUBLISHED, ...more }), 1e-5 * Math.sqrt(500), most);

/** The points at which F(x) = 10·atan(x) is called from 3. */
function pointsOnArctangent(parameters, F = (x) => 10 * Math.atan(x)) {
  const points = [];
  findRoot(([x]) => (points.push(x), [F(x)]), [3], {
    jacobian: ([x]) => [[10 / (1 + x * x)]],
    method: lstr({ scaling: 'none', ...parameters }),
  });
  return points;
}

describe('the published form', () => {
  const firstNorm = 10 * Math.atan(3);

  test.each([true, false])('searches along a poor step, and shrinks the radius by it (factorize: %s)', (factorize) => {
    const points = pointsOnArctangent({ factorize });
    expect(points.slice(1, 4)).toEqual(closeTo([3 - 12.49046, -2.254242, -2.254242 + 1.31356], 5));
    const problem = { residuals: ([x]) => [10 * Math.atan(x)], jacobian: ([x]) => [[10 / (1 + x * x)]], start: [3] };
    expect(countRootRun(problem, lstr({ scaling: 'none', factorize }), 1e-5)).toEqual([6, 8]);
  });

  test('a value that is not finite gets the strongest contraction', () => {
    const points = pointsOnArctangent({}, (x) => (x < -5 ? NaN : 10 * Math.atan(x)));
    expect(points[2]).toBeCloseTo(3 - 0.1 * firstNorm, 10);
  });

  test('the radius is the largest recent norm, tripled after a good step', () => {
    // With a slope of 0.001 every step ends on the boundary, and the ratio is 1.
    const steps = (parameters) => {
      const points = [];
      const method = lstr({ scaling: 'none', ...parameters });
      findRoot(([x]) => (points.push(x), [x / 1000 - 4]), [0], { jacobian: () => [[0.001]], maxIterations: 3, method });
      return points.slice(1).map((x, k) => x - points[k]);
    };
    expect(steps({})).toEqual(closeTo([4, 12, 12], 9));
    expect(steps({ memory: 0 })).toEqual(closeTo([4, 3 * 3.996, 3 * (3.996 - 0.011988)], 9));
    expect(steps({ rule: 'classical' })).toEqual(closeTo([1, 3, 9], 9));
    expect(steps({ rule: 'power', exponent: 0.5 }).slice(0, 2)).toEqual(closeTo([2, Math.sqrt(3.998)], 9));
    expect(steps({ rule: 'proportional', multiple: 10 }).slice(0, 2)).toEqual(closeTo([40, 39.6], 9));
  });

  test('the baselines reject a poor step', () => {
    expect(pointsOnArctangent({ lineSearch: false })[2]).toBeCloseTo(3 - firstNorm / 4, 10);
    const wide = { rule: 'proportional', multiple: 2 };
    expect(pointsOnArctangent(wide)[2]).toBeCloseTo(3 - firstNorm / 2, 10);
    expect(pointsOnArctangent({ ...wide, basis: 'step' })[2]).toBeCloseTo(3 - firstNorm / 4, 10);
  });

  test('lets the residual rise, which saves iterations', () => {
    const { residuals, jacobian, start } = equationSystems[3](500);
    const norms = [];
    const onIteration = ({ value }) => void norms.push(value);
    findRoot(residuals, start, { jacobian, onIteration, maxIterations: 5, method: lstr(PUBLISHED) });
    expect(norms.slice(3)).toEqual(closeTo([3.85, 9.36], 2));
    expect([count(3), count(3, { memory: 0 })]).toEqual([
      [9, 10],
      [14, 18],
    ]);
  });

  test('needs the memory in its radius at a singular root', () => {
    expect([count(6), count(6, { memory: 0 }, 30)]).toEqual([[14, 15], undefined]);
  });
});

describe.each([
  ['by default', {}],
  ['by products alone', { factorize: false }],
  ['scaled by columns', { scaling: 'columns' }],
])('%s', (_, parameters) => {
  const method = lstr(parameters);

  test.each([3, 7, 9, 15, 29, 37, 44, 46].flatMap((number) => [1e-6, 1, 1e6].map((unit) => [number, unit])))(
    'solves system %i in units of %d',
    (number, unit) => {
      const { residuals, start } = equationSystems[number](12);
      const { status, residualNorm } = findRoot((x) => residuals(x).map((value) => value * unit), start, { method });
      expect(status).toBe('converged');
      expect(residualNorm / unit).toBeLessThan(1e-9);
    },
  );

  test.each([
    ['more equations', ([a, b]) => [a * a - 4, a * b - 6, b - 3]],
    ['fewer equations', ([a, b]) => [a * a + b * b - 13]],
    ['dependent equations', ([a, b]) => [a * b - 6, 2 * a * b - 12]],
    ['a root a billion radii away', ([a, b]) => [a / 1e9 - 1, b - 2]],
  ])('takes %s', (_, F) => {
    const { status, residualNorm } = findRoot(F, [1, 1], { method, maxIterations: 50 });
    expect(status).toBe('converged');
    expect(residualNorm).toBeLessThan(1e-10);
  });

  test('stalls at a minimum that is no root', () => {
    const { status, residualNorm } = findRoot(([a, b]) => [a * a + 1, b - 2], [3, 1], { method });
    expect(status).toBe('stalled');
    expect(residualNorm).toBeCloseTo(1, 8);
  });
});

test('without a limit to its patience it circles a minimum that is no root', () => {
  const method = lstr({ patience: Infinity });
  const { status } = findRoot(([a, b]) => [a * a + 1, b - 2], [3, 1], { method, maxIterations: 300 });
  expect(status).toBe('iteration-limit');
});

test('refuses bounds, and names a method for them', () => {
  expect(() => findRoot((x) => x, [1], { lower: 0, method: lstr() })).toThrow(
    /lstr cannot keep to bounds. Use strscne/,
  );
});

test.each([{ stepTolerance: 'loose' }, { stepTolerance: 0 }, { memory: -1 }, { leastContraction: 0.6 }, { rule: 1 }])(
  'refuses %o',
  (given) => {
    expect(() => lstr(given)).toThrow(new RegExp(`^${Object.keys(given)[0]} of lstr`));
  },
);
