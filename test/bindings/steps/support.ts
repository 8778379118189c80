// Plain-array references and random problems for the tests of the step solvers.
import fc from 'fast-check';
import { expect } from 'vitest';
import { withWorkspace } from '../../../bindings/workspace.js';
import { check, uniform } from '../../seeded.js';

export const range = (n) => Array.from({ length: n }, (_, i) => i);
export const dot = (x, y) => x.reduce((sum, entry, i) => sum + entry * y[i], 0);
export const norm = (x) => Math.hypot(...x);
export const times = (alpha, x) => x.map((entry) => alpha * entry);
export const plus = (x, alpha, y) => x.map((entry, i) => entry + alpha * y[i]);
export const apply = (rows, x) => rows.map((row) => dot(row, x));
export const transpose = (rows) => rows[0].map((_, j) => rows.map((row) => row[j]));
export const diagonal = (entries) => entries.map((entry, i) => entries.map((_, j) => (i === j ? entry : 0)));
export const scaled = (alpha, rows) => rows.map((row) => times(alpha, row));
export const decrease = (b, g, s) => -(dot(g, s) + dot(s, apply(b, s)) / 2);
export const entries = (vector) => Array.from(vector.values);

export const randomVector = (random, n) => range(n).map(() => 2 * random() - 1);
export const randomMatrix = (random, m, n) => range(m).map(() => randomVector(random, n));
/** Between 10^−decades and 10^decades, uniform in the exponent. */
export const magnitude = (random, decades) => 10 ** (decades * (2 * random() - 1));

/** The rows of a random orthogonal matrix. */
export function randomBasis(random, n) {
  const basis = [];
  for (let row of randomMatrix(random, n, n)) {
    for (const other of [...basis, ...basis]) row = plus(row, -dot(row, other), other);
    basis.push(times(1 / norm(row), row));
  }
  return basis;
}

/** Σ λ_k v_k v_kᵀ, exactly symmetric. */
export function withSpectrum(eigenvalues, basis) {
  const columns = transpose(basis);
  return columns.map((p) => columns.map((q) => eigenvalues.reduce((sum, value, k) => sum + value * (p[k] * q[k]), 0)));
}

export function randomDefinite(random, n, decades = 1) {
  const eigenvalues = range(n).map(() => magnitude(random, decades));
  return withSpectrum(eigenvalues, randomBasis(random, n));
}

export function vectorOf(workspace, values) {
  const vector = workspace.vector(values.length);
  vector.values.set(values);
  return vector;
}

export function matrixOf(workspace, rows) {
  const matrix = workspace.matrix(rows.length, rows[0].length);
  matrix.values.set(rows.flat());
  return matrix;
}

/** Expects two numbers or two vectors to agree, relative to the size of the second. */
export function expectClose(actual, expected, tolerance, size = norm([expected].flat())) {
  expect(norm(plus([actual].flat(), -1, [expected].flat()))).toBeLessThanOrEqual(tolerance * size);
}

/** Checks a property for sizes from 1, with random numbers and a workspace at hand. */
export function forSizes(largest, property, runs = 200) {
  const run = (n, seed) => withWorkspace((workspace) => void property(n, uniform(seed), workspace));
  check(fc.property(fc.integer({ min: 1, max: largest }), fc.nat(), run), runs);
}

/** Runs Steihaug's iteration to its end on an operator, and gives its report. */
export function solveByCg(cg, operator, g, ...settings) {
  cg.start(g, ...settings);
  g.workspace.budget.finish(cg.completeWith(operator));
  return cg.report;
}
