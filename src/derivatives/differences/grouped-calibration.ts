/**
 * Checks the forward steps of grouped differences, where the size of a variable may be no guide: a timestamp, a start
 * at zero. A step is sound if another one, a rung away, gives the same column. Columns of a group do not meet, so all
 * variables search at once, and a rung costs at most one sample per group.
 */
import type { Vector } from '../../../bindings/arrays.js';
import type { Task } from '../../run/task.js';
import { type GroupedDifferences, shortestStep } from './grouped-differences.js';

const RUNG = 64;
/** The search covers eleven orders of magnitude on either side. */
const MOST_RUNGS = 6;
/** Columns agree if they differ by less than this fraction of their largest entry. */
const AGREEMENT = 1e-3;
/** A change below this fraction of the outputs may owe its disagreement to rounding, and any larger one to truncation. */
const FAINT = 1e6 * Number.EPSILON;

/** Corrects `steps`, and leaves the derivative by one-sided differences with them in `out`. */
export function* calibrateGroups(
  differences: GroupedDifferences,
  x: Vector,
  base: Vector,
  steps: Float64Array,
  out: Vector,
): Task<void> {
  const { byColumn, isApart } = differences.colouring;
  const { rowPointers, columnIndices: rows, origins } = byColumn;
  /** The largest size over the entries of column j, of values that `places` indexes, less those of `other`. */
  function largest(j: number, places: Int32Array, values: Float64Array, other?: Float64Array): number {
    let most = 0;
    for (let k = rowPointers[j]; k < rowPointers[j + 1]; k++) {
      if (isApart?.[rows[k]] && !isApart[j]) continue;
      most = Math.max(most, Math.abs(values[places[k]] - (other ? other[places[k]] : 0)));
    }
    return most;
  }
  const sizeOf = (j: number): number => largest(j, origins, out.values);
  const agrees = (j: number): boolean => largest(j, origins, out.values, previous) < AGREEMENT * sizeOf(j);
  const isFaint = (j: number): boolean => sizeOf(j) * steps[j] <= FAINT * largest(j, rows, base.values);

  const tried = steps.map((step) => RUNG * step);
  yield* differences.differentiate(x, base, tried, 1, out);
  const previous = out.values.slice();
  yield* differences.differentiate(x, base, steps, 1, out);
  const factors = steps.map((_, j) => (agrees(j) ? 0 : isFaint(j) ? RUNG : 1 / RUNG));
  const isDoubtful = (j: number): boolean => factors[j] > 0;
  if (!factors.some((factor) => factor > 0)) return;

  const first = out.values.slice();
  let isCorrected = false;
  tried.set(steps);
  for (let rung = 0; rung < MOST_RUNGS; rung++) {
    for (let j = 0; j < steps.length; j++) {
      tried[j] *= factors[j];
      if (tried[j] < shortestStep(x.values[j])) factors[j] = 0;
    }
    previous.set(out.values);
    yield* differences.differentiate(x, base, tried, 1, out, isDoubtful);
    for (let j = 0; j < steps.length; j++) {
      if (!isDoubtful(j) || !agrees(j)) continue;
      // A slope that the first step would have seen belongs to some other piece of the function.
      if (factors[j] < 1 || isFaint(j)) {
        steps[j] = tried[j];
        isCorrected = true;
      }
      factors[j] = 0;
    }
  }
  if (isCorrected) yield* differences.differentiate(x, base, steps, 1, out);
  else out.values.set(first);
}
