/** The checks themselves can fail. */
import { describe, expect, test } from 'vitest';
import { titled } from '../contract/methods.js';
import { largest, list, plus, singularValues, times, unit } from './algebra.js';
import { contradiction } from './contradictions.js';
import { exp, product, shifted, squared, sum } from './expression.js';
import { hardKindOfSeed, hardKindsOf } from './families/hard-kinds.js';
import { variable } from './families/shared.js';
import { betterPoint, wrongFigure } from './figures.js';
import { objection } from './optimality.js';
import { clamp } from './problems.js';
import { drawTrial, solve, watch } from './properties.js';
import { rowOfSeed, rows } from './rows.js';

const classOf = (row) => row.title.split(',')[0];
const rowPerClass = [...new Map(rows.filter((row) => !row.method).map((row) => [classOf(row), row])).values()];

describe.each(titled(rowPerClass))('%s', (_, row) => {
  const trials = list(150, (seed) => drawTrial(row, seed));

  test('a known solution passes, and a point 1e-4 from it does not', () => {
    const isolated = trials.filter(({ problem }) => problem.isUnique || (problem.basis && problem.solution));
    expect(isolated.length).toBeGreaterThan(20);
    for (const { problem, draw, seed } of isolated) {
      const { solution } = problem;
      const direction = solution.map(draw.normal);
      const size = Math.max(1, largest(solution));
      const moved = clamp(problem, plus(solution, (1e-4 * size) / largest(direction), direction));
      expect(objection(problem, solution), `seed ${seed}`).toBeUndefined();
      if (largest(plus(moved, -1, solution)) < 0.5e-4 * size) continue;
      expect(objection(problem, moved), `seed ${seed}`).toBeTypeOf('string');
    }
  });

  test('the figures of another point do not pass, nor does a worse point', () => {
    const trial = trials.find(({ problem, posed }) => {
      const isFeasible = problem.constraints.every(
        ({ row, lower }) => row.value(clamp(problem, problem.start)) > lower,
      );
      return (
        problem.solution && isFeasible && posed.start.length <= 2 && objection(problem, clamp(problem, problem.start))
      );
    });
    const outcome = solve(trial);
    const start = clamp(trial.posed, trial.posed.start);
    const moved = { ...outcome, result: { ...outcome.result, x: start } };
    expect(wrongFigure(trial, outcome)).toBeUndefined();
    expect(wrongFigure(trial, moved)).toBeTypeOf('string');
    expect(betterPoint(trial, moved)).toBeTypeOf('string');
  });

  test('the derivatives agree with differences', () => {
    for (const { problem } of trials.slice(0, 60)) {
      const z = problem.solution ?? problem.start;
      for (const f of [...problem.outputs, ...problem.constraints.map(({ row }) => row)]) {
        const { value, gradient, hessian, size } = f.expand(z, true);
        const quick = z.map(() => 0);
        f.addGradient(z, 1, quick);
        const allowed = 1e-5 * (1 + size + largest(gradient) + largest(hessian.flat()));
        expect(value).toBe(f.value(z));
        expect(largest(plus(quick, -1, gradient))).toBeLessThan(1e-8 * allowed);
        z.forEach((_, j) => {
          const [ahead, behind] = [1e-6, -1e-6].map((step) => f.expand(plus(z, step, unit(z.length, j))));
          expect(Math.abs((ahead.value - behind.value) / 2e-6 - gradient[j])).toBeLessThan(allowed);
          const bends = times(1 / 2e-6, plus(ahead.gradient, -1, behind.gradient));
          expect(largest(plus(bends, -1, hessian[j]))).toBeLessThan(allowed);
        });
      }
    }
  });
});

describe.each(titled(rowPerClass.filter((row) => hardKindsOf(row).length > 0)))('the hard kinds of %s', (_, row) => {
  test.each(hardKindsOf(row))('%s: a solution passes, also off by the tolerance, and the start does not', (kind) => {
    for (let seed = 0; seed < (kind === 'large saddle' ? 3 : 40); seed++) {
      const { problem, draw } = drawTrial(row, seed, kind);
      const { solution } = problem;
      expect(objection(problem, clamp(problem, problem.start)), `seed ${seed}`).toBeTypeOf('string');
      if (!solution) continue;
      const rounded = solution.map((entry) => entry * (1 + 1e-8 * draw.between(-1, 1)));
      expect(objection(problem, solution), `seed ${seed}`).toBeUndefined();
      expect(objection(problem, rounded), `seed ${seed}`).toBeUndefined();
      const moved = solution.map((entry) => entry * (1 + 1e-4 * draw.pick([-1, 1])));
      if (problem.isUnique && !problem.mayFail) expect(objection(problem, moved), `seed ${seed}`).toBeTypeOf('string');
    }
  });
});

test('about a fifth of the seeds are of a hard kind', () => {
  const hard = list(10_000, (seed) => hardKindOfSeed(rowOfSeed(seed), seed)).filter(Boolean);
  expect(hard.length / 10_000).toBeCloseTo(0.2, 1);
});

describe('no excuse comes from', () => {
  const [x, y] = [variable(2, 0), variable(2, 1)];
  const open = { n: 2, constraints: [], lower: [-Infinity, -Infinity], upper: [Infinity, Infinity] };

  test('the fall from the start', () => {
    const outputs = [shifted(x, -1), shifted(y, -2)];
    for (const kind of ['fit', 'root']) {
      const problem = { ...open, kind, outputs, data: [0, 0], solution: [1, 2], start: [1e30, 0] };
      expect(objection(problem, [0, 2])).toBeTypeOf('string');
    }
  });

  test('the size of another variable', () => {
    const outputs = [sum([squared(shifted(x, -1e9)), squared(shifted(y, -2))])];
    expect(objection({ ...open, kind: 'minimum', outputs, solution: [1e9, 2] }, [1e9, 2.001])).toBeTypeOf('string');
  });

  test('a huge curvature at the point', () => {
    const outputs = [0, 50, 100].map((t) => product(x, exp(sum([y], [t]))));
    const solution = [3, 0.025];
    const data = outputs.map((output) => output.value(solution));
    expect(objection({ ...open, kind: 'fit', outputs, data, solution }, [0, 1])).toBeTypeOf('string');
  });
});

test.each([
  ['minimize, default, derivatives: gradient', 'optimality'],
  ['leastSquares, default, derivatives: jacobian', 'optimality'],
  ['findRoot, default, derivatives: jacobian', 'residualNorm'],
  ['minimize with constraints, default, derivatives: gradient', 'violation'],
])('a success of %s is contradicted by a large %s', (title, figure) => {
  const row = rows.find((candidate) => candidate.title === title);
  const isPlain = ({ problem, units }) => problem.isUnique && units.outputs === 1;
  const trial = list(50, (seed) => drawTrial(row, seed)).find(isPlain);
  const { result } = solve(trial);
  expect(contradiction(trial, result)).toBeUndefined();
  expect(contradiction(trial, { ...result, [figure]: 1e4 })).toMatch(figure);
});

describe('the second order', () => {
  const [x, y] = [variable(2, 0), variable(2, 1)];
  const open = { lower: [-Infinity, -Infinity], upper: [Infinity, Infinity] };
  const atOrigin = (f, more?) =>
    objection(
      { kind: 'minimum', n: 2, outputs: [f], constraints: [], start: [1, 1], solution: [], ...open, ...more },
      [0, 0],
    );
  const saddle = sum([squared(x), squared(y)], [1, -1]);

  test('a saddle does not pass, also on a bound, unless its way down is closed', () => {
    expect(atOrigin(saddle)).toMatch('curvature');
    expect(atOrigin(saddle, { lower: [0, 0] })).toMatch('curvature');
    expect(atOrigin(saddle, { lower: [0, 0], upper: [1, 0] })).toBeUndefined();
  });

  test('the curvature of a constraint counts', () => {
    const above = (bend) => ({ constraints: [{ row: sum([y, squared(x)], [1, -bend]), lower: 0, upper: Infinity }] });
    expect(atOrigin(y, above(1))).toBeUndefined();
    expect(atOrigin(y, above(-1))).toMatch('curvature');
  });
});

test('singular values', () => {
  expect(
    singularValues([
      [3, 0],
      [4, 5],
      [0, 0],
    ]),
  ).toEqual([45, 5].map((square) => expect.closeTo(Math.sqrt(square), 13)));
});

test('the watchdog ends a loop', () => {
  const spin = () => {
    for (;;);
  };
  expect(watch([{ faults: [] }], spin, 20)[0].faults).toMatchObject([{ kind: 'hang' }]);
});
