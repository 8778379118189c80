/** The rows of the contract, and those of the problems and solvers that it leaves out. */
import * as methods from '../../src/methods.js';
import { rows as contractRows, rowsOf } from '../contract/methods.js';

const BOUNDED = { takesBounds: true };
const CONSTRAINED = ['none', 'gradient', 'constraintJacobian', 'gradient+constraintJacobian'];

export const rows = [
  contractRows,
  rowsOf('minimize', undefined, ['combined', 'gradient+hessianProduct', 'gradient+hessianPattern'], BOUNDED),
  rowsOf('minimize', undefined, CONSTRAINED, BOUNDED).map((row) => ({
    ...row,
    title: row.title.replace('minimize', 'minimize with constraints'),
    isConstrained: true,
  })),
  rowsOf('curveFit', undefined, ['none'], BOUNDED),
  rowsOf('nnls', undefined, ['none', 'sparse']),
  rowsOf('nnls', methods.blockPivoting(), ['none', 'sparse']),
  rowsOf('nnls', methods.lawsonHanson(), ['none']),
  rowsOf('nnls', methods.regularizedNewton(), ['none', 'sparse']),
  rowsOf('inverseSingularValues', undefined, ['none']),
  rowsOf('inverseSingularValues', methods.svdNewton(), ['none']),
  rowsOf('inverseSingularValues', methods.cayleyNewton(), ['none']),
  rowsOf('minimizeScalar', undefined, ['none']),
  rowsOf('findScalarRoot', undefined, ['none']),
].flat();

/** Whether the solver takes matrices, and so calls nothing but `onIteration`. */
export const takesMatrices = ({ solver }) => solver === 'nnls' || solver === 'inverseSingularValues';

/** Most users take the defaults, so those come up more often. */
const schedule = rows.flatMap((row) => Array(row.method ? 1 : 4).fill(row));
export const rowOfSeed = (seed) => schedule[seed % schedule.length];
