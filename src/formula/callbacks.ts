/**
 * Makes of formulas the callbacks that a user would have written, so that no solver needs to know of formulas.
 *
 * A derivative that is not finite at the start is left out, and the run goes by differences. One that fails later, as
 * that of sqrt(x) does when a step lands on the bound 0, is replaced at that point by a one-sided difference.
 */
import { FORWARD_STEP } from '../derivatives/differences/differences.js';
import type { Setting } from '../problem/evaluator.js';
import { feasibleStart } from '../problem/start.js';
import { clampTo } from '../api/input/bounds.js';
import { type Callback, type Fields, isRecord } from '../api/input/checks.js';
import type { SparsePattern } from '../api/input/sparse.js';
import type { Derivatives } from './compile.js';
import { isFormula } from './formula.js';
import { checkUsed } from './names.js';
import { hasFormula, readSystem, type System } from './system.js';

type Compute = (x: number[]) => number[];

/** A matrix is stored sparse from this many variables on, if it has at most this fraction of nonzeros. */
const SPARSE = { variables: 200, share: 0.05 };

/** `f` and the options of `minimize`, with callbacks in the place of formulas. */
export function expandObjective(f: unknown, options: Fields, setting: Setting): [unknown, Fields] {
  const { constraints } = options;
  const list: unknown[] = Array.isArray(constraints) ? constraints : [];
  if (!isFormula(f) && !list.some(isFormulaConstraint)) return [f, options];
  const systems: System[] = [];
  const expanded: Record<string, unknown> = { ...options };
  if (list.length > 0) {
    expanded.constraints = list.map((entry, k) => {
      if (!isFormulaConstraint(entry)) return entry;
      refuseDerivatives(`constraints[${k}].value`, entry, ['jacobian']);
      const system = readSystem(`constraints[${k}].value`, entry.value, setting.variables, 'constraint');
      systems.push(system);
      return { ...entry, value: valuesOf(system), jacobian: jacobianOf(system, setting, false)?.callback };
    });
  }
  if (!isFormula(f)) return [f, expanded];

  refuseDerivatives('f', options, ['gradient', 'hessian', 'hessianProduct', 'hessianPattern']);
  const system = readSystem('f', f, setting.variables, 'objective');
  const { names, first, second } = system;
  // A constraint that is no formula may use any variable.
  if (systems.length === list.length)
    checkUsed(
      [system, ...systems].flatMap(({ used }) => used),
      names,
    );
  const slopes = mended(first, (x) => system.values.run(x), setting);
  if (slopes) {
    const gradient: Compute = (x) =>
      scatter(
        slopes(x),
        first.columns,
        names.map(() => 0),
      );
    expanded.gradient = (x: unknown) => gradient(pointOf(system, x));
    const bends = second && mended(second, gradient, setting);
    const hessian = bends && hessianOf(system, second, bends);
    expanded.hessian = hessian?.callback;
    expanded.hessianPattern = hessian?.pattern;
  }
  return [(x: unknown) => system.values.run(pointOf(system, x))[0], expanded];
}

/**
 * A vector function and its options, with callbacks in the place of formulas.
 * @param usesAll - Whether every variable must occur.
 */
export function expandResiduals(
  name: string,
  F: unknown,
  options: Fields,
  setting: Setting,
  usesAll = true,
): [unknown, Fields] {
  if (!hasFormula(F)) return [F, options];
  refuseDerivatives(name, options, ['jacobian', 'jacobianPattern', 'jacobianProduct', 'jacobianTransposeProduct']);
  const system = readSystem(name, F, setting.variables, 'equations');
  if (usesAll) checkUsed(system.used, system.names);
  const jacobian = jacobianOf(system, setting, true);
  return [valuesOf(system), { ...options, jacobian: jacobian?.callback, jacobianPattern: jacobian?.pattern }];
}

function isFormulaConstraint(entry: unknown): entry is Fields {
  return isRecord(entry) && hasFormula(entry.value);
}

function refuseDerivatives(name: string, options: Fields, keys: readonly string[]): void {
  const key = keys.find((option) => options[option] !== undefined);
  if (key) throw new TypeError(`${name} is a formula, which brings its own derivatives. Leave out ${key}.`);
}

function pointOf({ names }: System, x: unknown): number[] {
  return names.map((name) => (x as Record<string, number>)[name]);
}

function valuesOf(system: System): Callback {
  return (x) => system.values.run(pointOf(system, x));
}

function scatter<Out extends number[] | Float64Array>(values: number[], places: readonly number[], out: Out): Out {
  places.forEach((place, k) => (out[place] = values[k]));
  return out;
}

interface MatrixOptions {
  readonly callback: Callback;
  readonly pattern?: SparsePattern;
}

function jacobianOf(system: System, setting: Setting, mayBeSparse: boolean): MatrixOptions | undefined {
  const { first, count, names } = system;
  const slopes = mended(first, (x) => system.values.run(x), setting);
  const cells = first.rows.map((i, k): Cell => [i * names.length + first.columns[k], k]);
  return slopes && matrixOf(system, count, cells, slopes, mayBeSparse);
}

function hessianOf(system: System, { rows, columns }: Derivatives, bends: Compute): MatrixOptions {
  const n = system.names.length;
  const cells = new Map(
    rows.flatMap((i, k): Cell[] => [
      [i * n + columns[k], k],
      [columns[k] * n + i, k],
    ]),
  );
  return matrixOf(
    system,
    n,
    [...cells].sort(([p], [q]) => p - q),
    bends,
    true,
  );
}

/** A place in a matrix, counted row by row, and the index of the entry that it holds. */
type Cell = [place: number, entry: number];

function matrixOf(system: System, rows: number, cells: Cell[], entries: Compute, mayBeSparse: boolean): MatrixOptions {
  const columns = system.names.length;
  const isSparse = mayBeSparse && columns >= SPARSE.variables && cells.length <= SPARSE.share * rows * columns;
  const callback: Callback = (x, out) => {
    const values = entries(pointOf(system, x));
    const matrix = (out as Float64Array).fill(0);
    // A large dense matrix is first asked for without room, to learn whether it is sparse.
    if (matrix.length > 0) cells.forEach(([place, entry], k) => (matrix[isSparse ? k : place] = values[entry]));
  };
  if (!isSparse) return { callback };
  const rowPointers = new Int32Array(rows + 1);
  for (const [place] of cells) rowPointers[Math.floor(place / columns) + 1]++;
  for (let i = 0; i < rows; i++) rowPointers[i + 1] += rowPointers[i];
  return { callback, pattern: { rows, columns, rowPointers, columnIndices: cells.map(([place]) => place % columns) } };
}

/** The derivatives of `values`, with differences for those that are not finite. None if the start has such. */
function mended({ rows, columns, program }: Derivatives, values: Compute, setting: Setting): Compute | undefined {
  const { bounds } = setting;
  const start = feasibleStart(setting);
  if (!program.run(start).every(Number.isFinite)) return undefined;
  return (x) => {
    const entries = program.run(x);
    if (entries.every(Number.isFinite)) return entries;
    const here = values(x);
    const differences = new Map<number, number[][]>();
    const difference = (j: number, side: number): number[] => {
      const moved = [...x];
      moved[j] += side * FORWARD_STEP * (Math.abs(x[j]) || Math.abs(start[j]) || 1);
      if (bounds) moved[j] = clampTo(bounds, j, moved[j]);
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
