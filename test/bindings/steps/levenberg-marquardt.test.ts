import { describe, expect, it } from 'vitest';
import { LevenbergMarquardtSolver } from '../../../bindings/steps/levenberg-marquardt.js';
import { withWorkspace } from '../../../bindings/workspace.js';
import { uniform } from '../../seeded.js';
import { apply, dot, entries, expectClose, forSizes, magnitude, matrixOf, norm, plus, randomBasis } from './support.js';
import { randomMatrix, randomVector, range, scaled, times, transpose, vectorOf } from './support.js';

const ones = (n) => range(n).map(() => 1);
const entrywise = (x, y) => x.map((entry, i) => entry * y[i]);
const image = (columns, s) => apply(transpose(columns), s);
const gain = (columns, r, s) => -dot(image(columns, s), plus(r, 0.5, image(columns, s)));

/** Solves once for each set of options, with one factorization. */
function solveEach(columns, r, optionSets) {
  return withWorkspace((workspace) => {
    const n = columns.length;
    const solver = new LevenbergMarquardtSolver(workspace, r.length, n);
    solver.factor(matrixOf(workspace, columns), vectorOf(workspace, r));
    return optionSets.map(({ scale = ones(n), radius = Infinity, tolerance = 1e-12, lower, upper }) => {
      const [d, low, high, step] = [scale, lower, upper, scale].map((x) => x && vectorOf(workspace, x));
      return { ...solver.solve(d, radius, tolerance, low, high, step), step: entries(step), rank: solver.rank };
    });
  });
}

const solve = (columns, r, options = {}) => solveEach(columns, r, [options])[0];

/** Tall, wide or rank-deficient, sometimes with a zero or a repeated column. */
function randomProblem(random, n) {
  const m = 1 + Math.floor(3 * n * random());
  const inner = randomMatrix(random, m, 1 + Math.floor(2 * n * random()));
  const columns = randomMatrix(random, n, inner[0].length).map((weights) => apply(inner, weights));
  if (random() < 0.2) columns[n - 1] = times(Math.round(random()), columns[0]);
  const scale = range(n).map(() => magnitude(random, 1));
  return { columns, r: randomVector(random, m), scale, radius: random() < 0.3 ? Infinity : magnitude(random, 2) };
}

function randomBounds(random, n) {
  const side = () => range(n).map(() => [0, Infinity, random(), random() / 10][Math.floor(4 * random())]);
  return { lower: times(-1, side()), upper: side() };
}

/** The problem is convex, so the conditions of Karush, Kuhn and Tucker prove that the step is the best. */
function expectOptimal({ columns, r, scale, radius, lower, upper }, result) {
  const { step, multiplier, length } = result;
  const slopes = plus(
    apply(columns, plus(r, 1, image(columns, step))),
    multiplier,
    entrywise(scale, entrywise(scale, step)),
  );
  const size = norm(columns.flat());
  const slack = 1e-9 * size * (norm(r) + size * norm(step));
  step.forEach((entry, j) => {
    const [low, high] = [lower?.[j] ?? -Infinity, upper?.[j] ?? Infinity];
    expect(entry >= low && entry <= high).toBe(true);
    if (entry > low) expect(slopes[j]).toBeLessThanOrEqual(slack);
    if (entry < high) expect(slopes[j]).toBeGreaterThanOrEqual(-slack);
  });
  expectClose(length, norm(entrywise(scale, step)), 1e-14);
  expectClose(result.predictedDecrease, gain(columns, r, step), 1e-9);
  expect(result.onBoundary).toBe(multiplier > 0);
  expect(length / radius).toBeLessThanOrEqual(1.1);
  if (result.onBoundary) expect(length / radius).toBeGreaterThanOrEqual(0.9);
}

describe('LevenbergMarquardtSolver.factor', () => {
  it.each([1, 1e-95, 1e95, 1e-170, 1e170])('solves a tall problem with a column of size %d that fades out', (size) => {
    const t = range(2501).map((i) => i / 2500);
    // A narrow peak is zero, and then too small to be squared, in whole blocks of rows.
    const columns = [t.map((u) => Math.exp(-4000 * (u - 0.7) ** 2)), ones(t.length), t, t.map((u) => u + 1e-7 * u * u)];
    const r = image(columns, [-1, -2, -3, -4]);
    const { step, rank } = solve(columns.with(0, times(size, columns[0])), r, { scale: [size, 1, 1, 1] });
    expect(rank).toBe(4);
    // The normal equations would leave no digit of the last two.
    expectClose(step.with(0, step[0] * size), [1, 2, 3, 4], 1e-6);
  });

  it('finds the rank of a tall problem with a repeated or a zero column', () => {
    const random = uniform(7);
    const [a, b, r] = randomMatrix(random, 3, 1001);
    for (const third of [a, times(0, a)]) expect(solve([a, third, b], r).rank).toBe(2);
  });

  it.each([
    [1, 1],
    [3, 7],
    [7, 7],
    [5001, 1],
    [3001, 5],
    [700, 37],
    [130, 129],
  ])('reduces %i × %i to a triangle with the same inner products', (m, n) =>
    withWorkspace((workspace) => {
      const random = uniform(m);
      const [columns, r] = [randomMatrix(random, n, m), randomVector(random, m)];
      const [jacobian, residuals] = [matrixOf(workspace, columns), vectorOf(workspace, r)];
      const solver = new LevenbergMarquardtSolver(workspace, m, n);
      solver.factor(jacobian, residuals);
      const reduced = range(n).map((j) => entries(solver.triangle.row(j)));
      expectClose(
        reduced.flatMap((row) => apply(reduced, row)),
        columns.flatMap((row) => apply(columns, row)),
        1e-14,
      );
      expect(reduced.flatMap((row, j) => row.slice(Math.min(j + 1, m))).filter(Boolean)).toEqual([]);
      expectClose(entries(solver.columnNorms), columns.map(norm), 1e-14);
      expect([entries(jacobian), entries(residuals)]).toEqual([columns.flat(), r]);
      const problem = { columns, r, scale: ones(n), radius: 0.01 };
      expectOptimal(problem, solve(columns, r, problem));
    }),
  );

  it('replaces the last factorization', () =>
    withWorkspace((workspace) => {
      const [solver, step] = [new LevenbergMarquardtSolver(workspace, 1, 1), workspace.vector(1)];
      for (const slope of [2, -4]) {
        solver.factor(matrixOf(workspace, [[slope]]), vectorOf(workspace, [8]));
        solver.solve(vectorOf(workspace, [1]), Infinity, 1e-12, undefined, undefined, step);
        expect(entries(step)).toEqual([-8 / slope]);
      }
    }));
});

describe('LevenbergMarquardtSolver.solve', () => {
  it.each([
    ['without', () => ({})],
    ['with', randomBounds],
  ])('is optimal %s bounds', (_, bounds) =>
    forSizes(
      14,
      (n, random) => {
        const problem = { ...randomProblem(random, n), ...bounds(random, n) };
        expectOptimal(problem, solve(problem.columns, problem.r, problem));
      },
      600,
    ),
  );

  it('frees a variable whose bound uses up the radius', () => {
    const columns = [
      [1, 1, 0],
      [-1, 0, 1],
    ];
    const problem = { columns, r: [-3, -1, -3], scale: [1, 1], radius: 1, lower: [-1, 0], upper: [1, 1] };
    const result = solve(columns, problem.r, problem);
    expectOptimal(problem, result);
    expect(result.step[1]).toBeGreaterThan(0.1);
  });

  it('is optimal with bounds when D spans 40 decades', () =>
    forSizes(
      12,
      (n, random) => {
        const scale = range(n).map(() => magnitude(random, 20));
        const problem = {
          ...randomProblem(random, n),
          ...randomBounds(random, n),
          scale,
          radius: magnitude(random, 10),
        };
        expectOptimal(problem, solve(problem.columns, problem.r, problem));
      },
      600,
    ));

  it('is as good as the best of all active sets', () =>
    forSizes(4, (n, random) => {
      const { columns, r, scale } = randomProblem(random, n);
      const { lower, upper } = randomBounds(random, n);
      let best = 0;
      for (let code = 0; code < 3 ** n; code++) {
        const held = range(n).map((j) => [undefined, lower[j], upper[j]][Math.floor(code / 3 ** j) % 3]);
        const fixed = held.map((value) => value ?? 0);
        if (!fixed.every(Number.isFinite)) continue;
        const free = columns.map((column, j) => times(Number(held[j] === undefined), column));
        const s = plus(fixed, 1, solve(free, plus(r, 1, image(columns, fixed))).step);
        if (s.every((entry, j) => entry >= lower[j] && entry <= upper[j])) best = Math.max(best, gain(columns, r, s));
      }
      expectClose(solve(columns, r, { scale, lower, upper }).predictedDecrease, best, 1e-10);
    }));

  it('gives the same steps whatever it solved before', () =>
    forSizes(
      7,
      (n, random) => {
        const { columns, r, scale } = randomProblem(random, n);
        const bounds = randomBounds(random, n);
        const sets = [{}, { radius: 0.1 }, { scale }, { scale, ...bounds }, { scale }, { scale, tolerance: 0.5 }];
        expect(solveEach(columns, r, sets)).toEqual(sets.map((options) => solve(columns, r, options)));
      },
      50,
    ));

  it('does not depend on the units of the residuals or of the variables', () =>
    forSizes(9, (n, random) => {
      const problem = { ...randomProblem(random, n), ...randomBounds(random, n) };
      const { columns, r, scale, radius, lower, upper } = problem;
      const [f, d, units] = [
        magnitude(random, 100),
        magnitude(random, 100),
        range(n).map(() => magnitude(random, 100)),
      ];
      const inverses = units.map((unit) => 1 / unit);
      const result = solve(
        columns.map((column, j) => times(f * units[j], column)),
        times(f, r),
        {
          scale: times(d, entrywise(scale, units)),
          radius: d * radius,
          lower: entrywise(lower, inverses),
          upper: entrywise(upper, inverses),
        },
      );
      const plain = solve(columns, r, problem);
      expectClose(image(columns, entrywise(result.step, units)), image(columns, plain.step), 1e-8);
      expectClose(result.predictedDecrease / f / f, plain.predictedDecrease, 1e-8);
    }));

  it('takes the shortest of the steps that a deficient rank leaves', () =>
    forSizes(11, (n, random) => {
      const rank = 1 + Math.floor(n * random());
      const [basis, scale] = [randomBasis(random, n), range(n).map(() => magnitude(random, 1))];
      const rows = randomMatrix(random, rank + 3, rank).map((weights) => image(basis.slice(0, rank), weights));
      const result = solve(transpose(rows), randomVector(random, rank + 3), { scale });
      expect(result.rank).toBe(rank);
      const normal = entrywise(scale, entrywise(scale, result.step));
      expect(norm(apply(basis.slice(rank), normal))).toBeLessThanOrEqual(1e-11 * norm(normal));
    }));

  it('keeps its rank and its accuracy when D and the column norms differ by 1e±100', () =>
    forSizes(
      9,
      (n, random) => {
        const { columns, r } = randomProblem(random, n);
        const scale = range(n).map(() => magnitude(random, 100));
        const [plain, full] = solveEach(columns, r, [{}, { scale }]);
        expect(full.rank).toBe(plain.rank);
        expectClose(image(columns, full.step), image(columns, plain.step), 1e-8);
        if (full.length === 0) return;
        const radius = full.length * 10 ** (-90 * random() ** 3);
        const damped = solve(columns, r, { scale, radius });
        expectClose(damped.length, radius, 0.1);
        // Entries of this step can underflow, so the conditions are checked in their sum: −gᵀs = ‖Js‖² + λ‖Ds‖².
        const expected = norm(image(columns, damped.step)) ** 2 / 2 + damped.multiplier * damped.length * damped.length;
        expectClose(gain(columns, r, damped.step), expected, 1e-8);
      },
      600,
    ));

  it('decides the rank by its tolerance, and still descends on what it leaves out', () => {
    const columns = [
      [1, 0, 0],
      [1e50, 1e44, 0],
    ];
    expect([1e-5, 1e-7].map((tolerance) => solve(columns, [1, 1, 1], { tolerance }).rank)).toEqual([1, 2]);
    for (const large of [1e3, -1e3]) {
      const r = [1e-6, large, 0];
      const { step, predictedDecrease } = solve(columns, r, { tolerance: 1e-5 });
      expect(predictedDecrease).toBeGreaterThanOrEqual(0.49e-12);
      expectClose(predictedDecrease, gain(columns, r, step), 1e-9);
    }
  });

  it('predicts a decrease that is 1e-25 of the sum of squares', () =>
    forSizes(7, (n, random) => {
      const [outside, ...basis] = randomBasis(random, n + 1);
      const r = plus(outside, Math.sqrt(2e-25), basis[0]);
      expectClose(solve(basis, r).predictedDecrease, 1e-25, 1e-2);
      const lower = range(n + 1).map((j) => (j === 0 ? 0 : -1));
      expectClose(solve([outside, ...basis], r, { lower }).predictedDecrease, 1e-25, 1e-2);
    }));

  it('lets many bounds bind in a large problem', () => {
    const [n, random] = [120, uniform(5)];
    const [columns, r] = [randomMatrix(random, n, n), randomVector(random, n)];
    for (const radius of [0.3, Infinity]) {
      const problem = { columns, r, radius, scale: ones(n), lower: times(0, ones(n)), upper: times(0.08, ones(n)) };
      expectOptimal(problem, solve(columns, r, problem));
    }
  });

  it('takes zeros and extreme scales', () => {
    const columns = [
      [3, 0],
      [0, 4],
    ];
    const none = { length: 0, predictedDecrease: 0, onBoundary: false };
    expect(solve(columns, [0, 0], { radius: 1 })).toMatchObject({ ...none, rank: 2 });
    expect(solve(scaled(0, columns), [1, 1])).toMatchObject({ ...none, rank: 0 });
    expect(solve(columns, [1, 1], { radius: 0 })).toMatchObject(none);
    expect(solve(columns, [1, 1], { lower: [0, 0], upper: [0, 0] })).toMatchObject(none);
    expectClose(solve(columns, [1e100, 1e100], { radius: 1e-300 }).step, [-0.6e-300, -0.8e-300], 0.1);
    for (const f of [1e-200, 1e200]) expectClose(solve(scaled(f, columns), [3 * f, 4 * f]).step, [-1, -1], 1e-15);
    expectClose(solve(scaled(1e-200, columns), [1e120, 1e120], { radius: 1 }).step, [-0.6, -0.8], 0.1);
  });

  it.each([
    [[[NaN, 1]], [1, 1], {}],
    [[[1, Infinity]], [1, 1], {}],
    [[[1, 1]], [1, NaN], {}],
    [[[1, 1]], [1, 1], { radius: NaN }],
    [[[1, 1]], [1, 1], { scale: [0] }],
    [[[1, 1]], [1, 1], { lower: [NaN] }],
    [[[1e-200]], [1e200], {}],
  ])('refuses input that is out of range (%#)', (columns, r, options) => {
    expect(solve(columns, r, options)).toMatchObject({ step: [0], predictedDecrease: NaN });
  });
});
