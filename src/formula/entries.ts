/**
 * The nonzero derivatives of formulas, as a function of x.
 *
 * If one is not finite at the start, they are all left out, and the run goes by differences. One that fails later, as
 * that of sqrt(x) does when a step lands on the bound 0, is replaced at that point by a one-sided difference.
 */
import { clampTo } from '../api/input/bounds.js';
import type { Pattern } from '../api/input/pattern.js';
import { FORWARD_STEP } from '../derivatives/differences/differences.js';
import type { Setting } from '../problem/setting.js';
import { feasibleStart } from '../problem/start.js';
import type { Derivatives } from './compile.js';
import type { System } from './system.js';

export type Compute = (x: ArrayLike<number>) => number[];

/** A matrix is stored sparse from this many variables on, if it has at most this fraction of nonzeros. */
const SPARSE = { variables: 200, fraction: 0.05 };

/** The entries of `system.first`. Absent if one is not finite at the start. */
export function firstDerivatives(system: System, setting: Setting): Compute | undefined {
  return finiteEntries(system.first, (x) => system.values.run(x), setting);
}

/** The derivatives of `values`, with differences for those that are not finite. Absent if the start has such. */
export function finiteEntries(derivatives: Derivatives, values: Compute, setting: Setting): Compute | undefined {
  const { rows, columns, program } = derivatives;
  const { bounds } = setting;
  const start = feasibleStart(setting);
  if (!program.run(start).every(Number.isFinite)) return undefined;
  return (x) => {
    const entries = program.run(x);
    if (entries.every(Number.isFinite)) return entries;
    const here = values(x);
    const differences = new Map<number, number[][]>();
    const difference = (j: number, side: number): number[] => {
      const moved = Array.from(x);
      moved[j] = clampTo(bounds, j, x[j] + side * FORWARD_STEP * (Math.abs(x[j]) || Math.abs(start[j]) || 1));
      return values(moved).map((value, i) => (value - here[i]) / (moved[j] - x[j]));
    };
    return entries.map((entry, k) => {
      if (Number.isFinite(entry)) return entry;
      const j = columns[k];
      const sides = differences.get(j) ?? [difference(j, 1), difference(j, -1)];
      differences.set(j, sides);
      return sides.map((side) => side[rows[k]]).find(Number.isFinite) ?? entry;
    });
  };
}

/** Makes `out` zero, apart from the entries at their places. */
export function scatter<Out extends number[] | Float64Array>(
  entries: number[],
  places: readonly number[],
  out: Out,
): Out {
  out.fill(0);
  for (let k = 0; k < places.length; k++) out[places[k]] = entries[k];
  return out;
}

/** The pattern of a matrix whose nonzeros lie at these places, counted row by row. Absent if it is better kept dense. */
export function sparsePattern(rows: number, columns: number, ascending: readonly number[]): Pattern | undefined {
  if (columns < SPARSE.variables || ascending.length > SPARSE.fraction * rows * columns) return undefined;
  const rowPointers = new Int32Array(rows + 1);
  for (const place of ascending) rowPointers[Math.floor(place / columns) + 1]++;
  for (let i = 0; i < rows; i++) rowPointers[i + 1] += rowPointers[i];
  return { rows, columns, rowPointers, columnIndices: Int32Array.from(ascending, (place) => place % columns) };
}
