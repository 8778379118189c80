import { findRoot, inverseSingularValues, leastSquares, minimize, nnls, solveComplementarity } from 'dogleg';
import * as m from 'dogleg/methods';
import type { Check } from './check.js';

export function run({ equal, near }: Check): void {
  const solved = (method: { name: string }, result: { success: boolean; x: Float64Array }, answer: number[]): void => {
    equal(method.name, result.success, true);
    near(method.name, result.x, answer, 1e-5);
  };

  const minimizers: m.MinimizeMethod[] = [
    m.adaptiveRadius({ rule: 'gradientNorm' }),
    m.averagedRatio(),
    m.conicAffineScaling(),
    m.conicAlternating({ step: 'dogleg' }),
    m.curvilinearPath(),
    m.filterRetrospective(),
    m.limitedMemoryBfgs({ memory: 5 }),
    m.nelderMead({ seed: 1 }),
    m.newton(),
    m.nonmonotoneAverage({ reference: m.windowedAverage({ memory: 4 }) }),
    m.regularizedBarzilaiBorwein(),
    m.safeguardedBfgs({ step: 'hook' }),
    m.secondOrderSteplength(),
    m.tron({ model: m.exactHessian(), radius: m.parabolicRadius() }),
    m.trustRegionLineSearch({ scaled: false }),
    m.trustRegion({
      model: m.bfgs(),
      step: m.steihaugCg(),
      reference: m.slidingMaximum({ memory: 5 }),
      radius: m.classicalRadius({ growth: 3 }),
    }),
    m.trustRegion({
      model: m.exactHessian(),
      step: m.exactStep(),
      acceptance: m.gradientFilter(),
      radius: m.retrospectiveRadius(),
    }),
    m.trustRegion({ model: m.conicBfgs(), step: m.alternatingConicStep() }),
    m.trustRegion({
      model: m.factoredBfgs(),
      step: m.dogleg(),
      rescue: m.armijoBacktracking(),
      radius: m.lineSearchRadius(),
    }),
    m.trustRegion({ model: m.bfgs(), ...m.doublingRegion() }),
  ];
  const f = ([x, y]: Float64Array): number => Math.cosh(x - 2) + (x - y) ** 2;
  const gradient = ([x, y]: Float64Array): number[] => [Math.sinh(x - 2) + 2 * (x - y), 2 * (y - x)];
  for (const method of minimizers) solved(method, minimize(f, [1, 4], { method, gradient }), [2, 2]);
  const penalty = m.nonmonotonePenalty();
  solved(
    penalty,
    minimize(([x, y]) => x * x + y * y, [3, 1], {
      method: penalty,
      constraints: [{ value: ([x, y]) => x + y, equals: 2 }],
    }),
    [1, 1],
  );

  const F = ([x, y]: Float64Array): number[] => [x * x + y * y - 25, x - y - 1];
  const fitters: m.LeastSquaresMethod[] = [
    m.levenbergMarquardt(),
    m.lmls(),
    m.structuredSecant(),
    m.sampledGaussNewton({ seed: 1 }),
  ];
  for (const method of fitters) solved(method, leastSquares(F, [5, 2], { method }), [4, 3]);
  const rootFinders: m.FindRootMethod[] = [
    m.levenbergMarquardt(),
    m.newtonDogleg(),
    m.lstr(),
    m.strscne(),
    m.nonmonotoneAdaptive(),
  ];
  for (const method of rootFinders) solved(method, findRoot(F, [5, 2], { method }), [4, 3]);
  // @ts-expect-error A method for equations does not minimize.
  const misplaced: m.MinimizeMethod = m.lstr();
  equal('name', misplaced.name, 'lstr');

  for (const method of [m.lawsonHanson(), m.blockPivoting(), m.regularizedNewton()])
    solved(
      method,
      nnls(
        [
          [2, 1],
          [1, 1],
        ],
        [1, 2],
        { method },
      ),
      [0, 1.5],
    );
  for (const method of [m.cayleyNewton(), m.svdNewton()])
    solved(
      method,
      inverseSingularValues(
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
        [1.8, 2.7],
        { method },
      ),
      [2, 3],
    );
  const plip = m.plip();
  solved(
    plip,
    solveComplementarity(([x, y]) => [x - 1, y + 2], [3, 3], { method: plip }),
    [1, 0],
  );
}
