/** The rows that the contract is checked on. A new method joins with one line. */
import { levenbergMarquardt, limitedMemoryBfgs, newton, newtonDogleg } from '../../src/methods.js';

/**
 * One row for each way to give derivatives: the options that are supplied, joined by `+`. `none` leaves all to
 * differences, and `combined` is `gradient: true`. Without a `method` the solver picks its own.
 */
function rowsOf(solver, method, modes, { takesBounds = false } = {}) {
  return modes.map((mode) => ({
    title: `${solver}, ${method?.name ?? 'default'}, derivatives: ${mode}`,
    solver,
    method,
    supplied: mode === 'none' ? [] : mode.split('+'),
    takesBounds,
  }));
}

const FIRST_ORDER = ['none', 'gradient', 'combined'];
const SECOND_ORDER = ['gradient+hessian', 'gradient+hessianProduct', 'combined+hessian', 'hessian', 'hessianProduct'];
const JACOBIAN = ['none', 'jacobian'];

export const rows = [
  rowsOf('minimize', undefined, ['none', 'gradient', 'gradient+hessian']),
  rowsOf('minimize', limitedMemoryBfgs(), FIRST_ORDER),
  rowsOf('minimize', newton(), [...FIRST_ORDER, ...SECOND_ORDER]),
  rowsOf('leastSquares', levenbergMarquardt(), JACOBIAN, { takesBounds: true }),
  rowsOf('curveFit', levenbergMarquardt(), ['none'], { takesBounds: true }),
  rowsOf('findRoot', undefined, JACOBIAN, { takesBounds: true }),
  rowsOf('findRoot', levenbergMarquardt(), JACOBIAN, { takesBounds: true }),
  rowsOf('findRoot', newtonDogleg(), JACOBIAN),
].flat();

/** A table for `describe.each`, which would cut a title short if it took it from a field. */
export const titled = (some) => some.map((row) => [row.title, row]);
