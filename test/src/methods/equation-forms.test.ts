import { describe, expect, test } from 'vitest';
import { findRoot } from '../../../src/index.js';
import { lstr, strscne } from '../../../src/methods.js';
import { tabulate } from '../../problems/problem.js';
import { broydenTridiagonal } from '../../problems/systems.js';

const n = 3000;
const { residuals, start } = broydenTridiagonal(n);
const columns = tabulate(n, (i) => [i - 1, i, i + 1].filter((j) => j >= 0 && j < n));
const rowPointers = [0];
for (const row of columns) rowPointers.push(rowPointers.at(-1) + row.length);
const product = (below, above) => (x, v) =>
  tabulate(n, (i) => (3 - 4 * x[i]) * v[i] - below * (v[i - 1] ?? 0) - above * (v[i + 1] ?? 0));

describe.each([
  ['a pattern', { jacobianPattern: { rows: n, columns: n, rowPointers, columnIndices: columns.flat() } }],
  ['products', { jacobianProduct: product(1, 2), jacobianTransposeProduct: product(2, 1) }],
])('with %s', (_, form) => {
  test.each([
    ['lstr', { method: lstr() }],
    ['strscne', { method: strscne(), lower: -1, upper: 0 }],
  ])('%s solves a large system in few calls', (_, options) => {
    const { status, residualNorm, evaluations } = findRoot(residuals, start, { ...form, ...options });
    expect(status).toBe('converged');
    expect(residualNorm).toBeLessThan(1e-10);
    expect(evaluations.function).toBeLessThan(50);
  });

  test('strscne explains a failure without a dense matrix', () => {
    const { diagnostics } = findRoot(residuals, start, { ...form, lower: -0.6, method: strscne() });
    expect(diagnostics).toMatchObject({ failure: 'blocked-by-bounds', gradient: { length: n } });
    expect(diagnostics).not.toHaveProperty('singularValues');
  });
});
