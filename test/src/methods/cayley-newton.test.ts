import { describe, expect, test } from 'vitest';
import { wholeBinary } from '../../../bindings/instance.js';
import { withWorkspace } from '../../../bindings/workspace.js';
import { readSetting } from '../../../src/api/front-door.js';
import { cayleyNewton } from '../../../src/methods.js';
import { runSync } from '../../../src/run/task.js';
import { CayleyVectors } from '../../../src/solvers/singular-values/cayley-vectors.js';
import { readFamily } from '../../../src/solvers/singular-values/input.js';
import { SingularValueProblem } from '../../../src/solvers/singular-values/problem.js';
import {
  distance,
  errorRatio,
  fixture,
  published,
  randomProblems,
  solve,
  traceFixture,
} from '../../problems/singular-values.js';

const FIRST = [1.2251281232, 0.4764419892, 1.0533556231, -0.6521261979];

describe.each(['full', 'thin'])('the %s form without restarts', (form) => {
  const { result, steps } = traceFixture(published({ form }));

  test('takes an SVD only to start and to confirm', () => {
    expect(result).toMatchObject({ status: 'converged', method: 'cayleyNewton', iterations: 6, decompositions: 2 });
    expect(distance(result.x, fixture().solution)).toBeLessThan(1e-12);
  });

  test("leaves the path of Newton's method at the second iterate", () => {
    expect(distance(steps[0].x, FIRST)).toBeLessThan(1e-9);
    expect(distance(steps[1].x, [1.0981840331, 0.4243500226, 1.0618611234, -0.7799298073])).toBeLessThan(1e-9);
  });

  test('keeps the vectors orthogonal through large turns', () => {
    const { basis, targets, start } = fixture();
    const { monitor, variables } = readSetting('test', false, start, {}, wholeBinary);
    withWorkspace((workspace) => {
      const family = readFamily(basis, undefined, 4);
      const problem = new SingularValueProblem(workspace, monitor, variables, family, targets, 0);
      const vectors = new CayleyVectors(problem, form === 'full', 0);
      runSync(problem.begin());
      vectors.restart();
      for (let k = 0; k < 6; k++) {
        problem.x.values.set(k % 2 ? start : FIRST);
        runSync(problem.visit());
        expect(vectors.aim()).toBeGreaterThan(0.1);
        vectors.turn();
      }
      for (const Q of [vectors.u, vectors.v]) {
        const indices = [...Array(Q.rows).keys()];
        const errors = indices.flatMap((i) => indices.map((j) => Q.row(i).dot(Q.row(j)) - Number(i === j)));
        expect(Math.hypot(...errors)).toBeLessThan(1e-12);
      }
    });
  });
});

test("restarting at every step is Newton's method", () => {
  const { steps } = traceFixture(cayleyNewton({ restartThreshold: 0 }));
  expect(distance(steps[0].x, FIRST)).toBeLessThan(1e-9);
  expect(distance(steps[1].x, [1.1039246454, 0.4407191315, 1.0682772092, -0.7618593961])).toBeLessThan(1e-9);
});

test.each([
  [0.5, 3 / 19],
  [1, 3 / 7],
])('a free block of %d makes convergence linear', (freeBlock, ratio) => {
  expect(errorRatio(traceFixture(published({ freeBlock })).steps) / ratio).toBeCloseTo(1, 2);
});

test('restarts rescue runs on which the published form stalls', () => {
  const lost = randomProblems(40, 1).filter((problem) => !solve(problem, { method: published() }).success);
  expect(lost.length).toBeGreaterThan(10);
  expect(solve(lost[0], { method: published() }).status).toBe('stalled');
  const rescued = lost.filter((problem) => solve(problem, { method: cayleyNewton() }).success);
  expect(rescued.length).toBeGreaterThan(0.7 * lost.length);
});

test('a singular Jacobian stalls', () => {
  const { basis, ...rest } = fixture();
  basis[3] = basis[3].map((row) => row.map(() => 0));
  expect(solve({ basis, ...rest }, { method: cayleyNewton() })).toMatchObject({ status: 'stalled', iterations: 0 });
});

test.each([[[3, 2, 2, 1]], [[3, 2, 1, 0]]])('the targets %j go to svdNewton, or are refused', (targets) => {
  const [problem] = randomProblems(1, 1, { targets, noise: [-0.01, 0.01] });
  expect(solve(problem, { method: cayleyNewton() })).toMatchObject({ success: true, method: 'svdNewton' });
  expect(() => solve(problem, { method: published() })).toThrow(/distinct positive targets.*Use svdNewton/);
});

test('refuses what it cannot take', () => {
  const [problem] = randomProblems(1, 1, { count: 5 });
  expect(() => solve(problem, { method: cayleyNewton() })).toThrow(/basis has 5 and targets has 4. Use svdNewton/);
  expect(() => cayleyNewton({ freeBlock: 1 })).toThrow(/freeBlock of cayleyNewton must be 0 unless/);
  expect(() => cayleyNewton({ restartThreshold: NaN })).toThrow(/restartThreshold of cayleyNewton/);
});
