// Tunes the springs of a chain of four masses, fixed to a wall at one end, to given natural frequencies.
// With D the matrix that turns displacements into extensions, the angular frequencies are the singular values of
// diag(√k)·D·diag(1/√m). That is linear in the roots of the stiffnesses k, and each spring owns one row.
import { inverseSingularValues } from 'dogleg';
import { symmetricEigen } from 'dogleg/linalg';

/** In kg, from the wall outward. */
const masses = [4, 3, 2, 1];
/** In Hz. */
const wanted = [2, 5, 8, 11];
/** The present springs, in N/m. */
const present = [3000, 3000, 2000, 1000];

/** The extension of spring j when mass i moves by 1/√m. */
const extension = (j: number, i: number): number => (Number(i === j) - Number(i === j - 1)) / Math.sqrt(masses[i]);
const matrixOf = (entry: (row: number, column: number) => number): number[][] =>
  masses.map((_, row) => masses.map((_, column) => entry(row, column)));

const basis = present.map((_, j) => matrixOf((row, i) => (row === j ? extension(j, i) : 0)));
const targets = wanted.map((hertz) => 2 * Math.PI * hertz);
const result = inverseSingularValues(basis, targets, present.map(Math.sqrt));
const springs = Array.from(result.x, (root) => root ** 2);

console.log(`${result.method}: ${result.status} after ${result.iterations} steps`);
springs.forEach((k, j) => console.log(`spring ${j + 1}: ${present[j]} → ${k.toFixed(1)} N/m`));

// The eigenvalues of the mass-weighted stiffness matrix must give back the frequencies.
const stiffness = matrixOf((a, b) => springs.reduce((sum, k, j) => sum + k * extension(j, a) * extension(j, b), 0));
const misses = symmetricEigen(stiffness).values.map((value, i) => Math.sqrt(value) / (2 * Math.PI) - wanted[i]);
if (!(result.success && Math.hypot(...misses) < 1e-10)) {
  console.error(`${result.message} The frequencies are missed by ${misses.join(', ')} Hz.`);
  process.exitCode = 1;
}
