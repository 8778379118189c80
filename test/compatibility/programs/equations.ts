import {
  findRoot,
  findRootAsync,
  findScalarRoot,
  findScalarRootAsync,
  inverseSingularValues,
  leastSquares,
  leastSquaresAsync,
  nnls,
  solveComplementarity,
} from 'dogleg';
import type { FindRootResult, ResidualFunction, SparsePattern } from 'dogleg';
import type { Check } from './check.js';

export async function run({ equal, near }: Check): Promise<void> {
  const root: FindRootResult<{ x: number; y: number }> = findRoot(
    ['x^2 + y^2 = 25', 'x - y = 1'],
    { x: 5, y: 1 },
    { lower: 0 },
  );
  equal('success', root.success, true);
  near('root', [root.x.x, root.x.y, root.residualNorm], [4, 3, 0]);
  equal('no root', findRoot('x^2 + 1', { x: 1 }).success, false);

  const cubes: ResidualFunction<number[]> = (x, out) => x.forEach((value, i) => (out[i] = value ** 3 - (i + 2) ** 3));
  const jacobianPattern: SparsePattern = { rows: 2, columns: 2, rowPointers: [0, 1, 2], columnIndices: [0, 1] };
  near('pattern', findRoot(cubes, [1, 1], { residualCount: 2, jacobianPattern }).x, [2, 3]);
  near('async root', (await findRootAsync(async ([x]) => x * x - 2, [1])).x, [Math.SQRT2]);
  near('scalar', findScalarRoot('cos(x) = x', [0, 1]).x, 0.7390851332);
  near('async scalar', (await findScalarRootAsync(async (x) => x ** 3 - 8, [0, 5])).x, 2);

  const line = leastSquares(([c, d]) => [c - 1, c + d - 2, c + 2 * d - 6], [0, 0], {
    jacobian: () => [
      [1, 0],
      [1, 1],
      [1, 2],
    ],
  });
  near('least squares', [...line.x, line.sumOfSquares], [0.5, 2.5, 1.5]);
  near('residuals', line.residuals, [-0.5, 1, -0.5]);
  const robust = await leastSquaresAsync(async ({ m }) => [m, m, m - 100], { m: 1 }, { loss: 'huber', lossScale: 1 });
  near('Huber', robust.x.m, 0.5);

  const nonnegative = nnls(
    [
      [2, 1],
      [1, 1],
    ],
    [1, 2],
  );
  near('nnls', [...nonnegative.x, nonnegative.residualNorm], [0, 1.5, Math.SQRT1_2]);

  const market = solveComplementarity(
    ({ coal, gas, price }) => ({ coal: 30 - price, gas: 40 + gas - price, price: coal + gas - (105 - price) }),
    { coal: 0, gas: 0, price: 0 },
    { upper: { coal: 25 } },
  );
  near('complementarity', [market.x.coal, market.x.gas, market.x.price], [25, 20, 60]);

  const shear = inverseSingularValues(
    [
      [
        [1, 0],
        [0, 1],
      ],
      [
        [0, 1],
        [0, 0],
      ],
    ],
    [4, 1],
    { a: 1, b: 1 },
  );
  near('inverse singular values', [shear.x.a, shear.x.b, ...shear.singularValues], [2, 3, 4, 1]);
}
