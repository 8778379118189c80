/**
 * Checks that a success is not belied by its own figures. They are held against the slopes and curvatures at the known
 * solution, since those at a wrong point can be large enough to excuse anything.
 */
import { largest, norm } from './algebra.js';
import { curvatureOf, objectiveOf, sizesAt } from './optimality.js';
import { pointOf } from './posing.js';

/** A figure may be as large as an error of this fraction in the variables would make it: 10,000 default tolerances. */
const GROSS_ERROR = 1e-4;

/** Names a figure of a successful result that is too large for a solution, or gives undefined. */
export function contradiction({ problem, posed, units }, result) {
  const { kind, solution, outputs, constraints } = problem;
  if (kind === 'spectrum') return undefined;
  const z = posed.toNatural(pointOf(result));
  const error = GROSS_ERROR * Math.max(1, largest(sizesAt(problem, z)));
  const slopeOf = (expression) => Math.max(1, solution ? norm(expression.expand(solution).gradient) : 0);
  const ofEquations = () => units.outputs * error * norm(outputs.map(slopeOf));

  function ofGradient() {
    const curvature = curvatureOf(problem);
    // Where rounding hides a decrease, it also hides the slope that leads to it.
    const hidden = Math.sqrt(100 * Number.EPSILON * Math.abs(objectiveOf(problem).value(z)) * curvature);
    const factor = kind === 'fit' ? units.outputs ** 2 : units.outputs;
    return (factor * (error * curvature + hidden)) / Math.min(...units.variables);
  }
  const ofRows = () => largest(constraints.map(({ row }, i) => units.rows[i] * error * slopeOf(row)));
  const limits = {
    minimum: { optimality: ofGradient, violation: ofRows },
    fit: { optimality: ofGradient },
    root: { residualNorm: ofEquations },
    // Each entry of this residual is an equation, or the distance of a variable from its bound.
    complementarity: { residualNorm: () => ofEquations() + error * norm(units.variables) },
  }[kind];

  for (const [name, limitOf] of Object.entries(limits)) {
    if (!(name in result)) continue;
    const limit = limitOf();
    if (!(result[name] <= limit)) return `its own ${name} is ${result[name]}, where a solution has at most ${limit}`;
  }
}
