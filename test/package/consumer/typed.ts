// Compiled, never run. Each expected error shows that a type has not decayed to `any`.
import { curveFit, findRoot, leastSquares, minimize, minimizeAsync } from 'dogleg';
import { multiply, solve } from 'dogleg/linalg';
import { levenbergMarquardt } from 'dogleg/methods';
import { gaussian, polynomial } from 'dogleg/models';

export const point: Float64Array = minimize((x) => x[0] ** 2, [1]).x;
export const later: Promise<{ value: number }> = minimizeAsync(async (x) => x[0] ** 2, [1]);
export const root: number = findRoot(({ u }) => [u - 1], { u: 0 }).x.u;
export const sumOfSquares: number = leastSquares((x) => [x[0]], [1], { method: levenbergMarquardt() }).sumOfSquares;
export const solution: Float64Array = solve(multiply([[1]], [[2]]), [1]);

const fit = curveFit((t, { slope }) => slope * t, { x: [1, 2], y: [2, 4] }, { slope: 1 });
export const standardError: number = fit.standardErrors.slope;

const data = { x: [1, 2, 3, 4], y: [1, 3, 2, 1] };
export const baseline: number = curveFit(gaussian(), data).parameters.baseline;
export const width: number = curveFit(gaussian(), data, { center: 2 }, { fixed: ['center'] }).standardErrors.width;
export const curvature: number = curveFit(polynomial(2), data).parameters.c2;

// @ts-expect-error The baseline was left out.
export const noBaseline = curveFit(gaussian({ baseline: false }), data).parameters.baseline;
// @ts-expect-error The degree is lower.
export const cubic = curveFit(polynomial(2), data).parameters.c3;
// @ts-expect-error The model has no such parameter.
curveFit(gaussian(), data, { mean: 2 });
// @ts-expect-error The start has no such parameter.
export const missing = fit.parameters.intercept;
// @ts-expect-error The method is for another class of problem.
minimize((x) => x[0] ** 2, [1], { method: levenbergMarquardt() });
// @ts-expect-error There is no such option.
minimize((x) => x[0] ** 2, [1], { maxIteration: 5 });
// @ts-expect-error A number is no matrix.
solve(1, [1]);

export const byFormula: number = findRoot(['u^2 = 2'], { u: 1 }).x.u;
export const price: number = minimize('u', { u: 1 }, { constraints: [{ value: 'u^2', upper: 1 }] }).multipliers[0];
// @ts-expect-error Without a constraint there are no multipliers.
export const noPrice = minimize('u^2', { u: 1 }, { constraints: [] }).multipliers[0];
// @ts-expect-error A formula needs named variables.
minimize('u^2', [1]);
