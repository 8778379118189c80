// The energy of a membrane on a grid of nx × ny nodes (i, j), which count from 1 with i running fastest.
import type { Entries, FirstOrderTerms } from './sparse.js';

export type Field = (i: number, j: number) => number;

export function sample(nx: number, ny: number, field: Field): Float64Array {
  const values = new Float64Array(nx * ny);
  for (let j = 1, k = 0; j <= ny; j++) for (let i = 1; i <= nx; i++) values[k++] = field(i, j);
  return values;
}

export interface Membrane {
  /** The weights of the edges from (i, j) to (i + 1, j) and to (i, j + 1). Here i or j may be 0. */
  readonly east: Field;
  readonly north: Field;
  readonly load: Field;
}

/** ½ Σ weight·(difference of v along the edge)² − Σ load·v, with v = 0 around the grid. */
export function membrane(nx: number, ny: number, { east, north, load }: Membrane): [FirstOrderTerms, Entries] {
  const n = nx * ny;
  const loads = sample(nx, ny, load);
  // The edges within the grid by their first node, and those that leave it by their only one.
  const across = sample(nx, ny, (i, j) => (i < nx ? east(i, j) : 0));
  const up = sample(nx, ny, (i, j) => (j < ny ? north(i, j) : 0));
  const out = sample(
    nx,
    ny,
    (i, j) =>
      (i === 1 ? east(0, j) : 0) +
      (i === nx ? east(i, j) : 0) +
      (j === 1 ? north(i, 0) : 0) +
      (j === ny ? north(i, j) : 0),
  );

  const terms: FirstOrderTerms = (x, g) => {
    let f = 0;
    for (let k = 0; k < n; k++) {
      const right = k + 1 < n ? k + 1 : k;
      const above = k + nx < n ? k + nx : k;
      const v = x[k];
      const dx = x[right] - v;
      const dy = x[above] - v;
      f += 0.5 * (across[k] * dx * dx + up[k] * dy * dy + out[k] * v * v) - loads[k] * v;
      if (!g) continue;
      g[k] += out[k] * v - loads[k] - across[k] * dx - up[k] * dy;
      g[right] += across[k] * dx;
      g[above] += up[k] * dy;
    }
    return f;
  };
  const entries: Entries = (add) => {
    const addEdge = (from: number, to: number, weight: number): void => {
      if (weight === 0) return;
      add(from, to, -weight);
      add(to, from, -weight);
      add(to, to, weight);
    };
    for (let k = 0; k < n; k++) {
      add(k, k, across[k] + up[k] + out[k]);
      addEdge(k, k + 1, across[k]);
      addEdge(k, k + nx, up[k]);
    }
  };
  return [terms, entries];
}
