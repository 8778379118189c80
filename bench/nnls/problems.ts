import { nonnegativeProblem } from '../../test/problems/nonnegative.js';

/** Noise this large holds about half of the variables at zero. */
const NOISE = 30;

export const KINDS = ['signed', 'positive'] as const;

/** The dense problem of the benchmark, with entries of either sign or with positive ones, as spectra have. */
export function denseProblem(kind: (typeof KINDS)[number]): { A: number[][]; b: number[] } {
  return nonnegativeProblem(kind, 2000, 500, NOISE, 1);
}
