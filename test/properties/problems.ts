/** Draws a random problem for a row, and the units in which the solver sees it. */
import { list, plus, unit } from './algebra.js';
import { affine, shifted, sum } from './expression.js';
import { HARD_KINDS, typeOf } from './families/hard-kinds.js';
import { objectives, programs } from './families/objectives.js';
import { boxAround, coordinates } from './families/shared.js';
import { nonnegativeFits, scalarEquations, scalarObjectives, spectra } from './families/special.js';
import { complementarities, equations, fits } from './families/systems.js';

/** `kind` names the optimality conditions, and `most` is the largest number of variables. */
const CLASSES = {
  minimize: { kind: 'minimum', families: objectives, most: 5 },
  constrained: { kind: 'minimum', families: programs, most: 4 },
  leastSquares: { kind: 'fit', families: fits, most: 5 },
  curveFit: { kind: 'fit', families: fits, most: 5 },
  findRoot: { kind: 'root', families: equations, most: 5 },
  solveComplementarity: { kind: 'complementarity', families: complementarities, most: 5 },
  nnls: { kind: 'fit', families: nonnegativeFits, most: 7 },
  inverseSingularValues: { kind: 'spectrum', families: spectra, most: 4 },
  minimizeScalar: { kind: 'minimum', families: scalarObjectives, most: 1 },
  findScalarRoot: { kind: 'root', families: scalarEquations, most: 1 },
};

export const clamp = ({ lower, upper }, z) => z.map((entry, j) => Math.min(Math.max(entry, lower[j]), upper[j]));

const unbounded = (n) => ({ lower: Array(n).fill(-Infinity), upper: Array(n).fill(Infinity) });

/** A problem of one of the hard kinds, which bring their own start and bounds. */
export function drawHardProblem(draw, row, family) {
  const { kind } = CLASSES[row.solver];
  const { make, mayFail = false } = HARD_KINDS[family];
  const parts = make(draw, typeOf(row));
  const n = parts.start.length;
  const data = parts.outputs.map(() => 0);
  return { kind, family, n, isHard: true, mayFail, constraints: [], data, ...unbounded(n), ...parts };
}

export function drawProblem(draw, row) {
  const { kind, families, most } = CLASSES[row.isConstrained ? 'constrained' : row.solver];
  const family = draw.pick(Object.keys(families));
  const offered = list(draw.integer(1, most), () => (draw.chance(0.15) ? 0 : 2 * draw.normal()));
  const parts = families[family]({ draw, n: offered.length, solution: offered, u: coordinates(draw, offered) });
  // Problems without a solution take far longer, so most of them are drawn again.
  if (parts.solution === null && draw.chance(0.7)) return drawProblem(draw, row);
  const centre = parts.solution ?? offered;
  const n = (parts.start ?? centre).length;
  const problem = { kind, family, n, outputs: [], constraints: [], solution: offered, ...unbounded(n), ...parts };
  problem.data ??= problem.outputs.map(() => 0);
  if (row.takesBounds && !parts.lower && problem.solution && draw.chance(0.5)) addBounds(draw, problem);
  if (kind === 'minimum' && draw.chance(0.3))
    problem.outputs = [shifted(problem.outputs[0], draw.normal() * draw.decades(0, 4))];
  problem.start = definedStart(problem, parts.start ?? drawStart(draw, centre), centre);
  return problem;
}

/** Adds what makes the solution press on its active bounds. */
function addBounds(draw, problem) {
  const { kind, n, solution, outputs, data } = problem;
  const { lower, upper, forces } = boxAround(draw, solution);
  Object.assign(problem, { lower, upper });
  if (kind === 'minimum') problem.outputs = [sum([outputs[0], affine(forces, solution)])];
  if (kind !== 'fit') return;
  const springs = forces.flatMap((force, j) => (force === 0 ? [] : [affine(unit(n, j), solution, force)]));
  Object.assign(problem, { outputs: [...outputs, ...springs], data: [...data, ...springs.map(() => 0)] });
}

/** Near or far, with some zeros, and now and then at the solution itself. It may be outside the bounds. */
function drawStart(draw, centre) {
  if (draw.chance(0.02)) return centre;
  const distance = draw.decades(-1, 0.6);
  return centre.map((x) => (draw.chance(0.1) ? 0 : x + distance * draw.normal()));
}

/** Moves the start towards the solution until the functions are defined there. */
function definedStart(problem, start, centre) {
  const isDefined = problem.outputs.every((output) => Number.isFinite(output.value(clamp(problem, start))));
  if (isDefined || !problem.solution) return start;
  return definedStart(problem, plus(centre, 0.5, plus(clamp(problem, start), -1, centre)), centre);
}

/**
 * The solver's variable k is `variables[j]`·z_j for j = `order[k]`. It sees the outputs multiplied by `outputs`, and
 * constraint i by `rows[i]`.
 */
export function naturalUnits({ n, constraints }) {
  return { order: list(n, (j) => j), variables: Array(n).fill(1), outputs: 1, rows: constraints.map(() => 1) };
}

/** A start of zero tells the solver no scale, so that variable keeps its unit. In `nnls` the columns tell it. */
export const isScalable = (row, problem, j) => row.solver === 'nnls' || clamp(problem, problem.start)[j] !== 0;

export function drawUnits(draw, row, problem) {
  const units = naturalUnits(problem);
  if (problem.variableUnits) return { ...units, variables: problem.variableUnits, outputs: draw.decades(-20, 20) };
  if (draw.chance(0.5)) return units;
  return {
    order: units.order,
    variables: units.variables.map((_, j) => (isScalable(row, problem, j) ? draw.decades(-6, 6) : 1)),
    outputs: draw.decades(-9, 9),
    rows: units.rows.map(() => draw.decades(-6, 6)),
  };
}
