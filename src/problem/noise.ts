/**
 * Measures the noise of a function whose errors exceed the rounding of its visible terms: one that is computed in single
 * precision, or whose terms cancel inside it. Moré and Wild, "Estimating computational noise".
 *
 * Differences of high order remove the trend from a table of samples. What is left is noise only if it
 * changes sign, which a singularity does not, and is the same at two spacings, which a jump or a truncation error is not.
 */
import type { Task } from '../run/task.js';

/** A change of up to this many times the noise cannot be secured by comparing values. */
export const NOISE_MARGIN = 20;
/** The spacings of the tables, as fractions of the variables' sizes. They end at that of a forward difference. */
const SPACINGS = [2 ** -10, 2 ** -14, 2 ** -18, 2 ** -22, 2 ** -26];
/** The samples lie at these multiples of the spacing. At even ones, they might all meet the stairs of f alike. */
const NODES = [1, 1.83, 3.11, 3.97, 5.29, 6.07, 6.71, 8];
/** A fifth difference removes even the square of a parabola. */
const ORDER = 5;
/** Two estimates agree within this factor, and a trend stands out from the noise by as much. */
const FACTOR = 8;

/** Gives the outputs of the function at a distance from the point, along a fixed line. */
export type LineSampler = (distance: number) => Task<ArrayLike<number>>;

/**
 * Gives the noise of each output, and 0 where none shows.
 * @param wanted - For each output, the least noise that is of interest.
 * @param offset - The size of x, as a distance along the line. Its rounding moves the samples, which is no noise.
 */
export function* measureNoise(sample: LineSampler, wanted: ArrayLike<number>, offset: number): Task<Float64Array> {
  const noise = new Float64Array(wanted.length);
  let wider = new Float64Array(wanted.length);
  for (const spacing of SPACINGS) {
    const { levels, spreads, isErratic } = yield* tabulate(sample, spacing, wanted.length, offset);
    let isOpen = false;
    for (let i = 0; i < noise.length; i++) {
      // A function with few digits is constant between its stairs.
      const agrees = spreads[i] === 0 || (levels[i] < FACTOR * wider[i] && wider[i] < FACTOR * levels[i]);
      if (agrees) noise[i] ||= wider[i];
      isOpen ||= noise[i] === 0 && spreads[i] !== 0 && !(levels[i] < wanted[i]);
    }
    if (!isOpen) break;
    wider = levels.map((level, i) => (isErratic[i] && spreads[i] > FACTOR * level ? level : 0));
  }
  return noise;
}

interface Table {
  /** The largest of the differences. */
  readonly levels: Float64Array<ArrayBuffer>;
  /** The range of the samples. */
  readonly spreads: Float64Array;
  /** 1 where the differences change sign, and exceed the rounding of the samples. */
  readonly isErratic: Uint8Array;
}

/** The point itself is left out: a jump or a kink there is what a run gets stuck on, and is no noise. */
function* tabulate(sample: LineSampler, spacing: number, count: number, offset: number): Task<Table> {
  const weights = NODES.slice(ORDER).map((_, first) => differenceWeights(NODES.slice(first, first + ORDER + 1)));
  const differences = weights.map(() => new Float64Array(count));
  const [lowest, highest] = [new Float64Array(count).fill(Infinity), new Float64Array(count).fill(-Infinity)];
  for (let k = 0; k < NODES.length; k++) {
    const outputs = yield* sample(NODES[k] * spacing);
    for (let i = 0; i < count; i++) {
      lowest[i] = Math.min(lowest[i], outputs[i]);
      highest[i] = Math.max(highest[i], outputs[i]);
      for (let d = 0; d < weights.length; d++) differences[d][i] += (weights[d][k - d] ?? 0) * outputs[i];
    }
  }
  const [first, second, third] = differences;
  const levels = first.map((entry, i) => Math.max(Math.abs(entry), Math.abs(second[i]), Math.abs(third[i])));
  const isErratic = Uint8Array.from(levels, (level, i) => {
    const slope = (highest[i] - lowest[i]) / (NODES.length * spacing);
    const rounding = FACTOR * Number.EPSILON * (Math.max(-lowest[i], highest[i]) + slope * offset);
    return Number(level > rounding && new Set([first[i] > 0, second[i] > 0, third[i] > 0]).size > 1);
  });
  return { levels, spreads: highest.map((high, i) => high - lowest[i]), isErratic };
}

/** The weights of a divided difference, scaled so that it has the same noise as one sample. */
function differenceWeights(nodes: readonly number[]): number[] {
  const weights = nodes.map((node) => 1 / nodes.reduce((product, other) => product * (node - other || 1), 1));
  const norm = Math.sqrt(weights.reduce((sum, weight) => sum + weight * weight, 0));
  return weights.map((weight) => weight / norm);
}
