import {
  cholesky,
  lu,
  multiply,
  qr,
  solve,
  svd,
  symmetricEigen,
  trustRegionStep,
  type DenseMatrix,
} from 'dogleg/linalg';
import type { Check } from './check.js';

export function run({ equal, near }: Check): void {
  const A = [
    [4, 2],
    [2, 7],
  ];
  const x: Float64Array = solve(A, [6, 9]);
  near('solve', x, [1, 1]);
  const square: DenseMatrix = multiply(A, A);
  near('multiply', square.values, [20, 22, 22, 53]);
  near('several right sides', solve(A, square).values, [4, 2, 2, 7]);
  near('cholesky', cholesky(A).L.values, [2, 0, 1, Math.sqrt(6)]);
  const { L, U, permutation } = lu(A);
  near('lu', [...multiply(L, U).values, ...permutation], [4, 2, 2, 7, 0, 1]);
  const { Q, R } = qr(A, { pivoting: true });
  near('qr', multiply(Q, R).values, [2, 4, 7, 2]);
  near('svd', svd(A).singularValues, [8, 3]);
  near('eigenvalues', symmetricEigen({ to2DArray: () => A }).values, [3, 8]);
  const { step, onBoundary, multiplier } = trustRegionStep(
    [
      [1, 0],
      [0, 1],
    ],
    [3, 4],
    1,
  );
  near('trust-region step', [...step, multiplier], [-0.6, -0.8, 4]);
  equal('on the boundary', onBoundary, true);
}
