/** The ways to descend on one complementarity problem, as methods for a schedule. All end in the same crossover. */
import type { Complementarity } from '../../problem/complementarity/complementarity.js';
import { openEquations, standAt } from '../../problem/complementarity/equations.js';
import { type Pairing, Reformulation } from '../../problem/complementarity/reformulation.js';
import type { Units } from '../../problem/complementarity/units.js';
import type { Method, Solver, Turn } from '../../problem/method.js';
import type { Residuals } from '../../problem/residuals.js';
import type { Task } from '../../run/task.js';
import { Crossover, SOLVED, UNSOLVED } from './crossover.js';
import { InteriorPoint, type InteriorSettings } from './interior.js';

export const FOR_LARGE_PROBLEMS = 'If F is a gradient, minimize its function within the bounds.';

export class Descents {
  private sharedCrossover: Crossover | undefined;

  constructor(private readonly evaluator: Complementarity) {
    evaluator.requireDense('solveComplementarity', FOR_LARGE_PROBLEMS);
  }

  get startUnits(): Units {
    return this.crossover.startUnits;
  }

  /** The first descent creates it, because it measures the start. */
  private get crossover(): Crossover {
    return (this.sharedCrossover ??= new Crossover(this.evaluator));
  }

  interiorPoint(settings: InteriorSettings): Method<Complementarity> {
    return methodOf('plip', () => new InteriorPoint(this.evaluator, this.crossover, settings).run());
  }

  /**
   * A method for equations at work on a reformulation. Whatever its own verdict, that on the problem is the crossover's.
   * @param units - It is called when the descent begins.
   */
  onEquations(method: Method<Residuals>, pairing: Pairing, units: () => Units): Method<Complementarity> {
    return methodOf(method.name, (turn) => this.solveEquations(method, pairing, units(), turn));
  }

  private *solveEquations(method: Method<Residuals>, pairing: Pairing, units: Units, turn: Turn): Task<boolean> {
    const { evaluator } = this;
    const reformulation = new Reformulation(evaluator, units, pairing);
    const equations = openEquations(evaluator, reformulation, method.inset);
    yield* equations.begin(true);
    equations.typical.copyFrom(units.ofX);
    if (!(equations.current.value < Infinity && (yield* equations.differentiate(equations.current)))) return false;
    yield* method.create(equations).descend(turn);
    return (yield* standAt(evaluator, equations.best)) && (yield* this.crossover.run());
  }
}

/** None of these descents lowers the natural residual, by which the best point is chosen, so none restarts from there. */
function methodOf(name: string, isSolvedBy: (turn: Turn) => Task<boolean>): Method<Complementarity> {
  const solver: Solver = {
    name,
    isExhaustive: true,
    *descend(turn) {
      return (yield* isSolvedBy(turn)) ? SOLVED : UNSOLVED;
    },
  };
  return { name, create: () => solver };
}
