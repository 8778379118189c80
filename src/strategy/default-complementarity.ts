/** The default of `solveComplementarity`: `plip`, and where that stalls the equation solvers on reformulations. */
import { Crossover } from '../solvers/complementarity/crossover.js';
import type { Complementarity } from '../problem/complementarity/complementarity.js';
import { InteriorPoint } from '../solvers/complementarity/interior.js';
import type { ComplementaritySolver } from '../solvers/complementarity/method.js';
import { openEquations, standAt } from '../problem/complementarity/equations.js';
import {
  fischerBurmeister,
  type Pairing,
  penalized,
  product,
  Reformulation,
} from '../problem/complementarity/reformulation.js';
import { Units } from '../problem/complementarity/units.js';
import { RUN_OFF } from '../termination/divergence.js';
import { Iterate } from '../problem/iterate.js';
import type { Method } from '../problem/method.js';
import type { Residuals } from '../problem/residuals.js';
import type { Task } from '../run/task.js';
import { defaultLevenbergMarquardt } from '../methods/levenberg-marquardt.js';
import { readPlipParameters } from '../methods/plip.js';
import { strscne } from '../methods/strscne.js';
import { undampedNewton } from '../methods/undamped-newton.js';

/** With a fallback at hand, the interior method gets this many steps to halve its residual. */
const PATIENCE = 12;
/** The steps of a fallback. The limit ends the pursuit of a solution that lies at infinity. */
const ROUND = 100;
/** Undamped steps that do not converge soon never will. */
const UNDAMPED_ROUND = 30;
/** The weight of F against the distances from the bounds, where it is to come first. */
const EMPHASIS = 100;

export class DefaultSolver implements ComplementaritySolver {
  private readonly names = new Set(['plip']);

  constructor(private readonly evaluator: Complementarity) {}

  get name(): string {
    return [...this.names].join('+');
  }

  /** A minimum of ‖Φ‖ that is no root belongs to one φ and one set of weights, so each fallback changes those. */
  *run(): Task<boolean> {
    const { evaluator } = this;
    const start = new Iterate(evaluator.workspace, evaluator.n, evaluator.m);
    start.moveTo(evaluator.current);
    const crossover = new Crossover(evaluator);
    if (yield* new InteriorPoint(evaluator, crossover, readPlipParameters({ patience: PATIENCE })).run()) return true;

    const { startUnits } = crossover;
    const [interior, damped] = [strscne({ spectrum: 'failure' }), defaultLevenbergMarquardt()];
    // Most stalls are a jam at the bounds, from which the equation solvers can go on. After a run to infinity they cannot.
    const units = new Units(evaluator);
    for (const [method, weight] of [
      [interior, 1],
      [damped, EMPHASIS],
    ] as const) {
      if (evaluator.current.x.sizeRelativeTo(startUnits.ofX, startUnits.ofX) > RUN_OFF ** 2) break;
      units.measure(startUnits).ofF.setScaled(1 / weight, units.ofF);
      if (yield* this.solveEquations(crossover, method, fischerBurmeister, units, ROUND)) return true;
    }

    const smooth = evaluator.problem.pairs ? product : penalized;
    const restarts: [Method<Residuals>, Pairing, Units, number][] = [
      [interior, smooth, startUnits, ROUND],
      // The units in which the problem was written often say more than those of a poor start.
      [damped, smooth, new Units(evaluator), ROUND],
      [undampedNewton(), fischerBurmeister, startUnits, UNDAMPED_ROUND],
    ];
    for (const restart of restarts) {
      evaluator.differences?.forget();
      if ((yield* standAt(evaluator, start)) && (yield* this.solveEquations(crossover, ...restart))) return true;
    }

    // A start on a bound may lie in a trap that is wider than the step inside which its own units gave.
    const { lower, upper } = evaluator.problem;
    const isOnBound = start.x.values.some((x, i) => (x === lower[i]) !== (x === upper[i]));
    if (!isOnBound || !(yield* standAt(evaluator, start))) return false;
    const unscaled = readPlipParameters({ patience: PATIENCE, scaled: false });
    return yield* new InteriorPoint(evaluator, crossover, unscaled).run();
  }

  /** From the current point. Whatever the verdict on the equations, that on the problem is the crossover's. */
  private *solveEquations(
    crossover: Crossover,
    method: Method<Residuals>,
    pairing: Pairing,
    units: Units,
    steps: number,
  ): Task<boolean> {
    const { evaluator } = this;
    const equations = openEquations(evaluator, new Reformulation(evaluator, units, pairing), method.inset);
    this.names.add(method.name);
    yield* equations.begin(true);
    equations.typical.copyFrom(units.ofX);
    if (!(equations.current.value < Infinity && (yield* equations.differentiate(equations.current)))) return false;
    yield* method.create(equations).attempt(steps);
    return (yield* standAt(evaluator, equations.best)) && (yield* crossover.run());
  }
}
