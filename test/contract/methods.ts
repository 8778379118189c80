/** The rows that the contract is checked on. A new method joins with one line. */
import * as methods from '../../src/methods.js';

/**
 * One row for each way to give derivatives: the options that are supplied, joined by `+`. `none` leaves all to
 * differences, and `combined` is `gradient: true`. Without a `method` the solver picks its own.
 */
export function rowsOf(solver, method, modes, { takesBounds = false, stepsByValues = false } = {}) {
  return modes.map((mode) => ({
    title: `${solver}, ${method?.name ?? 'default'}, derivatives: ${mode}`,
    solver,
    method,
    supplied: mode === 'none' ? [] : mode.split('+'),
    takesBounds,
    stepsByValues,
  }));
}

const FIRST_ORDER = ['none', 'gradient', 'combined'];
const SECOND_ORDER = ['gradient+hessian', 'gradient+hessianProduct', 'combined+hessian', 'hessian', 'hessianProduct'];
const SPARSE = ['hessianPattern', 'gradient+hessianPattern', 'gradient+hessian+hessianPattern'];
const JACOBIAN = ['none', 'jacobian'];
const LARGE_JACOBIAN = ['jacobianPattern', 'jacobian+jacobianPattern', 'jacobianProduct+jacobianTransposeProduct'];

export const rows = [
  rowsOf('minimize', undefined, ['none', 'gradient', 'gradient+hessian'], { takesBounds: true }),
  rowsOf('minimize', methods.tron(), [...FIRST_ORDER, ...SECOND_ORDER, ...SPARSE], { takesBounds: true }),
  rowsOf('minimize', methods.limitedMemoryBfgs(), FIRST_ORDER),
  rowsOf('minimize', methods.newton(), [...FIRST_ORDER, ...SECOND_ORDER]),
  rowsOf('minimize', methods.nonmonotoneAverage(), FIRST_ORDER),
  rowsOf('minimize', methods.adaptiveRadius(), FIRST_ORDER),
  rowsOf('minimize', methods.trustRegionLineSearch(), FIRST_ORDER),
  rowsOf('minimize', methods.averagedRatio(), FIRST_ORDER),
  rowsOf('minimize', methods.safeguardedBfgs(), FIRST_ORDER),
  rowsOf('minimize', methods.conicAlternating(), FIRST_ORDER),
  rowsOf('minimize', methods.conicAffineScaling(), FIRST_ORDER, { takesBounds: true }),
  rowsOf('minimize', methods.regularizedBarzilaiBorwein(), FIRST_ORDER),
  rowsOf('minimize', methods.trustRegion(), FIRST_ORDER),
  rowsOf('minimize', methods.filterRetrospective(), [...FIRST_ORDER, ...SECOND_ORDER]),
  rowsOf('minimize', methods.curvilinearPath(), [...FIRST_ORDER, ...SECOND_ORDER]),
  rowsOf('minimize', methods.secondOrderSteplength(), [...FIRST_ORDER, ...SECOND_ORDER]),
  rowsOf('minimize', methods.nonmonotonePenalty(), FIRST_ORDER, { takesBounds: true }),
  rowsOf('minimize', methods.nelderMead(), ['none'], { takesBounds: true, stepsByValues: true }),
  rowsOf('leastSquares', methods.levenbergMarquardt(), JACOBIAN, { takesBounds: true }),
  rowsOf('leastSquares', undefined, LARGE_JACOBIAN, { takesBounds: true }),
  rowsOf('findRoot', undefined, LARGE_JACOBIAN, { takesBounds: true }),
  rowsOf('findRoot', methods.newtonDogleg(), LARGE_JACOBIAN),
  rowsOf('curveFit', methods.levenbergMarquardt(), ['none'], { takesBounds: true }),
  rowsOf('leastSquares', undefined, JACOBIAN, { takesBounds: true }),
  rowsOf('leastSquares', methods.structuredSecant(), JACOBIAN, { takesBounds: true }),
  rowsOf('curveFit', methods.structuredSecant(), ['none'], { takesBounds: true }),
  rowsOf('findRoot', undefined, JACOBIAN, { takesBounds: true }),
  rowsOf('findRoot', methods.levenbergMarquardt(), JACOBIAN, { takesBounds: true }),
  rowsOf('findRoot', methods.newtonDogleg(), JACOBIAN),
  rowsOf('findRoot', methods.strscne(), JACOBIAN, { takesBounds: true }),
  rowsOf('findRoot', methods.lstr(), JACOBIAN),
  rowsOf('findRoot', methods.nonmonotoneAdaptive(), JACOBIAN),
  rowsOf('leastSquares', methods.lmls(), JACOBIAN),
  rowsOf('curveFit', methods.lmls(), ['none']),
  rowsOf('leastSquares', methods.sampledGaussNewton(), JACOBIAN),
  rowsOf('curveFit', methods.sampledGaussNewton(), ['none']),
  rowsOf('findRoot', methods.sampledGaussNewton(), JACOBIAN),
  rowsOf('solveComplementarity', undefined, [...JACOBIAN, 'jacobianPattern'], { takesBounds: true }),
  rowsOf('solveComplementarity', methods.plip(), JACOBIAN, { takesBounds: true }),
].flat();

/** A table for `describe.each`, which would cut a title short if it took it from a field. */
export const titled = (some) => some.map((row) => [row.title, row]);
