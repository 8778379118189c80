import { describe, expect, test } from 'vitest';
import { withWorkspace } from '../../../bindings/workspace.js';
import { uniform } from '../../seeded.js';
import {
  apply,
  diagonal,
  dot,
  entries,
  expectClose,
  forSizes,
  plus,
  randomBasis,
  randomDefinite,
  randomMatrix,
  randomVector,
  range,
  times,
  withSpectrum,
} from '../steps/support.js';
import { inOtherUnits, kinds, kktErrors, load, penaltyProgram, solutionOf, solverOf, valueAt } from './programs.js';

function expectOptimal(program, solution) {
  const { limits, slopes } = kktErrors(program, solution);
  expect(limits).toBeLessThan(1e-12);
  expect(slopes).toBeLessThan(1e-12);
}

function expectExactBounds(program, { x, boundMultipliers }) {
  x.forEach((value, j) => {
    expect(value >= program.lower[j] && value <= program.upper[j]).toBe(true);
    if (boundMultipliers[j] !== 0)
      expect(value === (boundMultipliers[j] > 0 ? program.lower : program.upper)[j]).toBe(true);
  });
}

function solved(program) {
  return withWorkspace((workspace) => {
    const qp = solverOf(workspace, program);
    return { status: qp.solve(false), iterations: qp.iterations, ...solutionOf(qp) };
  });
}

/** A subproblem whose equalities can be met within the radius. */
const equalityProblem = (random, n) => {
  const jacobian = randomMatrix(random, Math.ceil(n / 2), n);
  const c = apply(jacobian, randomVector(random, n));
  const equalities = jacobian.length;
  return { b: randomDefinite(random, n), g: randomVector(random, n), jacobian, c, equalities, radius: 1e3 };
};

describe.each(Object.entries(kinds))('%s programs', (_, make) => {
  test('end at a point that meets the optimality conditions, with the data unchanged', () => {
    forSizes(14, (n, random, workspace) => {
      const program = make(random, n);
      const qp = solverOf(workspace, program);
      expect(qp.solve(false)).toBe('optimal');
      expectOptimal(program, solutionOf(qp));
      expectExactBounds(program, solutionOf(qp));
      for (const name of Object.keys(program).filter((key) => key !== 'x'))
        expect(qp[name].values).toEqual(Float64Array.from(program[name].flat()));
    });
  });

  test('are solved as well in units that differ by 16 decades', () => {
    forSizes(14, (n, random) => {
      const program = make(random, n);
      const { changed, restore } = inOtherUnits(random, program, 8);
      const solution = solved(changed);
      expect(solution.status).toBe('optimal');
      expectOptimal(program, restore(solution));
      expectExactBounds(changed, solution);
    });
  });

  test('are solved from the working set of another gradient', () => {
    forSizes(14, (n, random, workspace) => {
      const program = make(random, n);
      const qp = solverOf(workspace, { ...program, gradient: program.gradient.map((g) => g * (3 * random() - 1)) });
      qp.solve(false);
      expect(load(qp, program).solve(true)).toBe('optimal');
      expectOptimal(program, solutionOf(qp));
    });
  });

  test('take few steps at n = 60', () => {
    const program = make(uniform(1), 60);
    const solution = solved(program);
    expectOptimal(program, solution);
    expect(solution.iterations).toBeLessThan(3 * (60 + program.rows.length));
  });
});

describe('the penalty subproblem', () => {
  test('has t = 0 exactly, and the same decrease and multipliers however large the penalty', () => {
    forSizes(12, (n, random) => {
      const problem = equalityProblem(random, n);
      const [modest, huge] = [1e6, 1e20].map((penalty) => {
        const program = penaltyProgram({ ...problem, penalty });
        const { x, rowMultipliers } = solved(program);
        expect(x[n]).toBe(0);
        const { equalities } = problem;
        const multipliers = plus(rowMultipliers.slice(0, equalities), -1, rowMultipliers.slice(equalities));
        return { value: valueAt(program, x), multipliers };
      });
      expectClose(huge.value, modest.value, 1e-13, n);
      expectClose(huge.multipliers, modest.multipliers, 1e-11);
    });
  });

  test('takes one step from the working set of a nearby one', () => {
    forSizes(12, (n, random, workspace) => {
      const problem = { ...equalityProblem(random, n), penalty: 1e6, radius: 1 };
      const qp = solverOf(workspace, penaltyProgram(problem));
      qp.solve(false);
      const nudged = (x) => plus(x, 1e-7, randomVector(random, x.length));
      const { g, c, jacobian } = problem;
      const next = penaltyProgram({ ...problem, g: nudged(g), c: nudged(c), jacobian: jacobian.map(nudged) });
      expect(load(qp, next).solve(true)).toBe('optimal');
      expectOptimal(next, solutionOf(qp));
      expect(qp.iterations).toBe(1);
    });
  });
});

test('a warm start takes the working set of an unrelated program', () => {
  forSizes(10, (n, random, workspace) => {
    const [first, second] = [kinds.dependent(random, n), kinds.dependent(random, n)];
    const m = Math.min(first.rows.length, second.rows.length);
    for (const program of [first, second])
      for (const name of ['rows', 'rowLower', 'rowUpper']) program[name].length = m;
    const qp = solverOf(workspace, first);
    qp.solve(true);
    expect(load(qp, second).solve(true)).toBe('optimal');
    expectOptimal(second, solutionOf(qp));
  });
});

test("Beale's linear program, on which the simplex method cycles", () => {
  const { status, x } = solved({
    hessian: diagonal([0, 0, 0, 0]),
    gradient: [-0.75, 150, -0.02, 6],
    rows: [
      [0.25, -60, -0.04, 9],
      [0.5, -90, -0.02, 3],
    ],
    rowLower: [-Infinity, -Infinity],
    rowUpper: [0, 0],
    lower: [0, 0, 0, 0],
    upper: [Infinity, Infinity, 1, Infinity],
    x: [0, 0, 0, 0],
  });
  expect(status).toBe('optimal');
  expectClose(x, [0.04, 0, 1, 0], 1e-15);
});

test('a ray without curvature that no constraint ends is unbounded', () => {
  forSizes(12, (n, random) => {
    const basis = randomBasis(random, n);
    const [ray] = basis;
    const spectrum = range(n).map((k) => (k > 0 && random() < 0.7 ? 0.1 + random() : 0));
    const along = (v, slope) => plus(v, slope - dot(v, ray), ray);
    const rows = randomMatrix(random, n - 1, n).map((row) => along(row, random() < 0.3 ? 0 : random()));
    const program = {
      hessian: withSpectrum(spectrum, basis),
      gradient: along(randomVector(random, n), -0.1),
      rows,
      rowLower: rows.map(() => -random()),
      rowUpper: rows.map(() => Infinity),
      lower: ray.map((entry) => (entry > 0 ? -1 : -Infinity)),
      upper: ray.map((entry) => (entry > 0 ? Infinity : 1)),
      x: times(0, ray),
    };
    const { status, x } = solved(program);
    expect(status).toBe('unbounded');
    expect(valueAt(program, x)).toBeLessThanOrEqual(0);
  });
});

test.each([
  ['hessian', Infinity],
  ['gradient', NaN],
  ['rows', -Infinity],
  ['rowLower', NaN],
  ['lower', Infinity],
])('fails and keeps x if %s holds %d', (name, value) => {
  withWorkspace((workspace) => {
    const program = penaltyProgram({ ...equalityProblem(uniform(1), 4), penalty: 10 });
    const qp = solverOf(workspace, program);
    qp[name].values[0] = value;
    expect(qp.solve(false)).toBe('failed');
    expect(entries(qp.x)).toEqual(program.x);
  });
});
