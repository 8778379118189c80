import { curveFit, findRoot, leastSquares, minimize } from 'dogleg';
import * as methods from 'dogleg/methods';

/** Enough for V8 to optimize the shared code with every kind of part in sight. */
const ROUNDS = 30;

/** Leaves the process as a long-lived program would: its shared call sites have met many methods and forms of input. */
export function useManyMethods(): void {
  const residuals = ([x, y]: Float64Array): number[] => [10 * (y - x * x), 1 - x];
  const f = (x: Float64Array): number => Math.hypot(...residuals(x)) ** 2;
  const { adaptiveRadius, averagedRatio, conicAlternating, filterRetrospective, newton, safeguardedBfgs } = methods;
  const factories = [adaptiveRadius, averagedRatio, conicAlternating, filterRetrospective, newton, safeguardedBfgs];
  for (let round = 0; round < ROUNDS; round++) {
    for (const factory of factories) minimize(f, [-1.2, 1], { method: factory() });
    minimize(f, [-1.2, 1], { upper: 0.5 });
    minimize('(x - 1)^2 + y^4', { x: 3, y: 1 }, { constraints: [{ value: 'x + y', lower: 2 }] });
    leastSquares(residuals, [-1.2, 1], { method: methods.structuredSecant() });
    findRoot(residuals, [-1.2, 1], { lower: -5 });
    curveFit('a * exp(-k * x)', { x: [0, 1, 2, 3], y: [4.1, 2.9, 2.2, 1.6] }, { a: 1, k: 1 });
  }
}
