/**
 * The kinds of problem on which solvers are known to claim a false success, or to miss a true one. A kind's `make`
 * takes the random choices and the type of problem, and gives the parts that a family does, always with a start.
 */
import { drawing } from '../draw.js';
import * as degenerate from './degenerate.js';
import * as scales from './scales.js';

const TYPES = { minimize: 'minimize', leastSquares: 'fit', curveFit: 'fit', findRoot: 'root' };
export const typeOf = (row) => (row.isConstrained ? 'constrained' : TYPES[row.solver]);

const MINIMA = ['minimize', 'fit'];
const UNCONSTRAINED = [...MINIMA, 'root'];
const ALL = [...UNCONSTRAINED, 'constrained'];

/**
 * With `mayFail`, an honest failure is as right as a success.
 * A kind is drawn in proportion to its `weight`, by default 5.
 */
export const HARD_KINDS = {
  'answer far below the start': { make: scales.answerFarBelow, types: ALL },
  'answer far above the start': { make: scales.answerFarAbove, types: ALL },
  'far answer from zero': { make: scales.farAnswerFromZero, types: ALL },
  'small start': { make: scales.smallStart, types: ALL },
  'tiny bound': { make: scales.tinyBound, types: ALL, suits: (row) => row.takesBounds },
  'huge f at the start': { make: scales.hugeStart, types: UNCONSTRAINED, mayFail: true, weight: 3 },
  plateau: { make: degenerate.plateau, types: UNCONSTRAINED, mayFail: true, weight: 3 },
  jump: { make: degenerate.jump, types: UNCONSTRAINED, mayFail: true, weight: 3 },
  'no root, far from 0': { make: degenerate.noRootFarOut, types: ['root'] },
  'dependent rows': { make: degenerate.dependentRows, types: ['constrained'], weight: 15 },
  'large saddle': { make: degenerate.largeSaddle, types: ['minimize'], weight: 1, suits: (row) => !row.stepsByValues },
  'singular Gauss-Newton minimum': { make: degenerate.singularGaussNewton, types: ['fit'] },
  'variable without effect': { make: degenerate.idleVariable, types: MINIMA },
  'valley of equal minima': { make: degenerate.valley, types: MINIMA },
};

/** Of the seeds whose solver has hard kinds, this fraction gets one. That makes about a fifth of all seeds. */
const HARD_FRACTION = 0.235;

export const hardKindsOf = (row) =>
  Object.keys(HARD_KINDS).filter((name) => {
    const { types, suits = () => true } = HARD_KINDS[name];
    return types.includes(typeOf(row)) && suits(row);
  });

/** The hard kind of a seed, if it has one. The choice has a random stream of its own, apart from the problem's. */
export function hardKindOfSeed(row, seed) {
  const draw = drawing(~seed);
  if (!draw.chance(HARD_FRACTION)) return undefined;
  return draw.pick(hardKindsOf(row).flatMap((name) => Array(HARD_KINDS[name].weight ?? 5).fill(name)));
}
