import { multiply, solve } from '../../src/linalg.js';

/** Two banded blocks of 100 columns. At the solution 60 variables are free, 20 are held, and 20 are degenerate. */
export function degenerateNnls() {
  const indices = [...Array(100).keys()];
  const band = (entries) => indices.map((i) => indices.map((j) => (entries[j - i + 1] ?? 0) / 4));
  const A = [...band([-1, 2.2, -1]), ...band([0, 1, -1])];
  const solution = indices.map((i) => (i % 10 < 6 ? 1 + (i % 10) / 5 : 0));
  const gradient = indices.map((i) => (i % 10 >= 8 ? 0.5 : 0));
  const transposed = indices.map((j) => A.map((row) => row[j]));
  const offset = solve(multiply(transposed, A), gradient);
  const b = A.map((row) => row.reduce((sum, entry, j) => sum + entry * (solution[j] - offset[j]), 0));
  return { A, b, solution, minimum: 197.7200824 };
}
