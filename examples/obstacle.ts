// An elastic membrane, clamped at the edge of the unit square, sags under its weight onto a dome. Its heights minimize
// the energy ∫ ½|∇u|² + weight·u, with the dome as their lower bound.
import { minimize } from 'dogleg';

const SIDE = 100;
const WEIGHT = 4;
const n = SIDE * SIDE;
const spacing = 1 / (SIDE + 1);
const load = WEIGHT * spacing ** 2;

const dome = new Float64Array(n);
const rowPointers = [0];
const columnIndices: number[] = [];
for (let i = 0; i < SIDE; i++) {
  for (let j = 0; j < SIDE; j++) {
    const node = i * SIDE + j;
    dome[node] = 0.1 - 2 * (((i + 1) * spacing - 0.5) ** 2 + ((j + 1) * spacing - 0.5) ** 2);
    // The node's row of the Hessian has an entry for itself and for each neighbour.
    if (i > 0) columnIndices.push(node - SIDE);
    if (j > 0) columnIndices.push(node - 1);
    columnIndices.push(node);
    if (j < SIDE - 1) columnIndices.push(node + 1);
    if (i < SIDE - 1) columnIndices.push(node + SIDE);
    rowPointers.push(columnIndices.length);
  }
}

/** Returns the energy and fills in its gradient, which is the force with which the dome must hold up each node. */
function energy(u: Float64Array, force: Float64Array): number {
  let total = 0;
  for (let node = 0; node < n; node++) {
    let tension = 4 * u[node];
    for (let k = rowPointers[node]; k < rowPointers[node + 1]; k++) {
      if (columnIndices[k] !== node) tension -= u[columnIndices[k]];
    }
    force[node] = tension + load;
    total += u[node] * (tension / 2 + load);
  }
  return total;
}

const result = minimize(energy, new Float64Array(n), {
  gradient: true,
  hessianPattern: { rows: n, columns: n, rowPointers, columnIndices },
  lower: dome,
});

const touches = (node: number): boolean => result.x[node] === dome[node];
console.log(`${result.method}: ${result.status} after ${result.iterations} steps on ${n} variables`);
console.log(`The membrane touches the dome at ${dome.filter((_, node) => touches(node)).length} nodes.`);

// In equilibrium the dome only pushes, and only where it is touched.
const force = new Float64Array(n);
energy(result.x, force);
const isBalanced = force.every((push, node) => (touches(node) ? -push : Math.abs(push)) < 1e-4 * load);
if (!(result.success && isBalanced)) {
  console.error(`${result.message} The forces ${isBalanced ? 'balance' : 'do not balance'}.`);
  process.exitCode = 1;
}
