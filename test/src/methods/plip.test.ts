import { expect, test } from 'vitest';
import { withWorkspace } from '../../../bindings/workspace.js';
import { NewtonSystem } from '../../../src/solvers/complementarity/newton-system.js';
import { findRoot, solveComplementarity } from '../../../src/index.js';
import { plip } from '../../../src/methods.js';
import { byrdMarazziNocedal, waechterBiegler, withSlacks } from '../../problems/complementarity.js';
import { tracePlip } from '../../reproduce/plip-trace.js';
import { uniform } from '../../seeded.js';

test.each([
  [waechterBiegler, 32],
  [byrdMarazziNocedal, 8],
])('the bent path solves $name, on which the straight search stalls', (problem, iterations) => {
  expect(tracePlip(problem, problem.start, 'bent').iterations).toBe(iterations);
  const { steps } = tracePlip(problem, problem.start, 'straight');
  expect(steps.length).toBe(300);
  expect(steps[299].norm).toBeGreaterThan(3);
});

test('the steps end on the three segments where the paper has them', () => {
  const { steps } = tracePlip(waechterBiegler, waechterBiegler.start, 'bent');
  const first = [-1.54190072, 1.05389403, 0.86526492, 0.73052984, 1, 1.01264759, 1.01264759, 0.95875356, 0.95875356];
  first.forEach((x, i) => expect(steps[0].x[i]).toBeCloseTo(x, 7));
  expect(steps[14].norm).toBeCloseTo(1.13, 2);
  const second = tracePlip(byrdMarazziNocedal, byrdMarazziNocedal.start, 'bent').steps;
  expect(second[0].norm).toBeCloseTo(3.193384, 6);
  expect(second[1].norm).toBeCloseTo(1.970441, 6);
});

test('the second direction changes the products as the Newton step does, is as long, and is steeper', () => {
  withWorkspace((workspace) => {
    const system = new NewtonSystem(workspace, 2, 3);
    const [w, h, random, mu] = [system.split(), system.split(), uniform(1), 0.1];
    for (const { values } of [w.all, h.all, system.columns]) values.forEach((_, i) => (values[i] = random()));
    h.z.setProducts(w.s, w.z);
    expect(system.solve(w, h, mu)).toBe(true);
    system.bend(w);
    const { newton, descent, gradient } = system;
    for (const { s, z } of [newton, descent]) {
      h.z.values.forEach((product, i) => {
        expect(w.z.values[i] * s.values[i] + w.s.values[i] * z.values[i]).toBeCloseTo(mu - product, 10);
      });
    }
    expect(descent.all.norm()).toBeCloseTo(newton.all.norm(), 10);
    expect(gradient.all.dot(descent.all)).toBeLessThan(gradient.all.dot(newton.all));
  });
});

test.each([0, 1e-12, 1e-8])('a start that misses the equations by only %d does not block the steps', (miss) => {
  const { F } = withSlacks('monotone', 2, ([a, b]) => [2 * a + b + a ** 3 - 3, -a + 2 * b + b ** 3 + 2]);
  const result = solveComplementarity(F, [2, 2, 11 + miss, 12 + miss], { pairs: 2, method: plip({ scaled: false }) });
  expect(result.status).toBe('converged');
  [1, 0, 0, 1].forEach((x, i) => expect(result.x[i]).toBeCloseTo(x, 10));
});

test('bad parameters and the wrong solver are refused', () => {
  expect(() => plip({ path: 'curved' })).toThrow('path of plip must be one of "bent", "straight"');
  expect(() => plip({ contraction: 1 })).toThrow(RangeError);
  expect(() => findRoot((x) => x, [1], { method: plip() })).toThrow('is for solveComplementarity');
});
