/** Problems on which the stress run once found a fault. Each must end as it should, however it is restated. */
import { expect, test } from 'vitest';
import { drawTrial, restate, RESTATEMENTS, solve } from './properties.js';
import { rows } from './rows.js';

// prettier-ignore
const CASES = [
  ['degenerate bounds do not keep the faces from settling', 'leastSquares, default, derivatives: jacobian+jacobianPattern', 1754, 'ill-conditioned linear', 'converged'],
  ['products alone find a singular minimum', 'minimize, default, derivatives: gradient+hessianProduct', 857397442, 'singular quartic', 'converged'],
];

test.each(CASES)('%s: %s', (_, title, seed, family, status) => {
  const row = rows.find((candidate) => candidate.title === title);
  const trial = drawTrial(row, seed);
  expect(trial.problem.family).toBe(family);
  const whole = solve(trial);
  if (!row.method) for (const name of Object.keys(RESTATEMENTS)) restate(trial, whole, name);
  expect(trial.faults).toEqual([]);
  expect(whole.result.status).toBe(status);
});

test('an exponential that stays above zero has no root, though the other equations are met', () => {
  const row = rows.find(({ title }) => title === 'findRoot, nonmonotoneAdaptive, derivatives: jacobian');
  const trial = drawTrial(row, 842000629);
  expect(trial.problem.family).toBe('exponential above zero');
  expect(solve(trial).result.success).toBe(false);
  expect(trial.faults).toEqual([]);
});
