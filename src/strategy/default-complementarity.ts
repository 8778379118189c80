/**
 * The default of `solveComplementarity`: `plip`, and where that stalls the equation solvers on reformulations Φ(x) = 0.
 * A minimum of ‖Φ‖ that is no root belongs to one φ and one set of weights, so each stage changes those.
 */
import { defaultLevenbergMarquardt } from '../methods/levenberg-marquardt.js';
import { readPlipParameters } from '../methods/plip.js';
import { strscne } from '../methods/strscne.js';
import { undampedNewton } from '../methods/undamped-newton.js';
import type { Complementarity } from '../problem/complementarity/complementarity.js';
import { fischerBurmeister, penalized, product } from '../problem/complementarity/reformulation.js';
import { Units } from '../problem/complementarity/units.js';
import { feasibleStart } from '../problem/start.js';
import { Descents } from '../solvers/complementarity/descents.js';
import { RUN_OFF } from '../termination/divergence.js';
import type { Schedule, Strategy } from './schedule.js';

/** With a fallback at hand, the interior method gets this many steps to halve its residual. */
const PATIENCE = 12;
/** The budget of a fallback. It ends the pursuit of a solution that lies at infinity. */
const ROUND = { steps: 100 };
/** Undamped steps that do not converge soon never will. */
const UNDAMPED_ROUND = { steps: 30 };
/** The weight of F against the distances from the bounds, where it is to come first. */
const EMPHASIS = 100;

export const DEFAULT_COMPLEMENTARITY: Strategy<Complementarity> = { name: 'plip', schedule };

function schedule(evaluator: Complementarity): Schedule<Complementarity> {
  const descents = new Descents(evaluator);
  const [interior, damped] = [strscne({ spectrum: 'failure' }), defaultLevenbergMarquardt()];
  const smooth = evaluator.problem.pairs ? product : penalized;

  const startUnits = (): Units => descents.startUnits;
  const presentUnits = (weight: number) => (): Units => {
    const units = new Units(evaluator).measure(startUnits());
    units.ofF.setScaled(1 / weight, units.ofF);
    return units;
  };
  const givenUnits = (): Units => new Units(evaluator);
  const hasStayedNear = (): boolean =>
    evaluator.current.x.sizeRelativeTo(startUnits().ofX, startUnits().ofX) <= RUN_OFF ** 2;

  return [
    { method: descents.interiorPoint(readPlipParameters({ patience: PATIENCE })), from: 'current' },
    // Most stalls are a jam at the bounds, from which the equation solvers can go on. After a run to infinity they cannot.
    {
      method: descents.onEquations(interior, fischerBurmeister, presentUnits(1)),
      from: 'current',
      budget: ROUND,
      when: hasStayedNear,
    },
    {
      method: descents.onEquations(damped, fischerBurmeister, presentUnits(EMPHASIS)),
      from: 'current',
      budget: ROUND,
      when: hasStayedNear,
    },
    { method: descents.onEquations(interior, smooth, startUnits), from: 'start', budget: ROUND },
    // The units in which the problem was written often say more than those of a poor start.
    { method: descents.onEquations(damped, smooth, givenUnits), from: 'start', budget: ROUND },
    {
      method: descents.onEquations(undampedNewton(), fischerBurmeister, startUnits),
      from: 'start',
      budget: UNDAMPED_ROUND,
    },
    // A start on a bound may lie in a trap that is wider than the step inside which its own units gave.
    {
      method: descents.interiorPoint(readPlipParameters({ patience: PATIENCE, scaled: false })),
      from: 'start',
      when: () => startsOnBound(evaluator),
    },
  ];
}

function startsOnBound(evaluator: Complementarity): boolean {
  const { lower, upper } = evaluator.problem;
  return feasibleStart(evaluator).some((x, i) => (x === lower[i]) !== (x === upper[i]));
}
