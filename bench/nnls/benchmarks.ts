import { nnls } from 'dogleg';
import { fcnnlsVector } from 'ml-fcnnls';
import { times } from '../../test/problems/nonnegative.js';
import { type Benchmark, contender, digitsOfError } from '../harness.js';
import { denseProblem, KINDS } from './problems.js';

export const nnlsBenchmarks: Benchmark[] = KINDS.map((kind) => ({
  name: `nnls 2000 × 500, ${kind}`,
  requiredDigits: 10,
  prepare: () => {
    const { A, b } = denseProblem(kind);
    const own = (): number[] => Array.from(nnls(A, b).x);
    const peer = (): number[] => fcnnlsVector(A, b).K.to1DArray();
    const normAt = (x: number[]): number =>
      x.every((entry) => entry >= 0) ? Math.hypot(...times(A, x).map((entry, i) => entry - b[i])) : Infinity;
    // The digits are those of the residual norm, against the least that either reaches.
    const least = Math.min(normAt(own()), normAt(peer()));
    const digitsOf = (x: number[]): number => digitsOfError(normAt(x) / least - 1);
    return {
      dogleg: contender('Dogleg', own, digitsOf),
      peers: [{ ...contender('ml-fcnnls', peer, digitsOf), target: 30 }],
    };
  },
}));
