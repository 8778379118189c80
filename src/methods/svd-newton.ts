/** The default of `inverseSingularValues`. */
import { count, readParameters } from '../api/input/parameters.js';
import type { Outcome } from '../run/outcome.js';
import { Random, readSeed } from '../run/random.js';
import type { Task } from '../run/task.js';
import { Linearization } from '../solvers/singular-values/linearization.js';
import type { InverseSingularValuesMethod, SingularValueSolver } from '../solvers/singular-values/method.js';
import type { SingularValueProblem } from '../solvers/singular-values/problem.js';

/** The parameters of {@link svdNewton}. */
export interface SvdNewtonParameters {
  /**
   * How often to try again if descent from the start ends at no solution: by undamped steps and a descent,
   * first from the start and then from random points around it. With 0 the residual never rises. Default 8.
   */
  mostRetries?: number;
  /** Chooses the random points. Default 0. */
  seed?: number;
}

/** The usual limits of a trust region on the ratio of the actual to the predicted decrease. */
const RATIO = { accepted: 1e-4, poor: 0.25, good: 0.75 };
/** The factors on the damping after a poor and after a good step. */
const DAMPING = { raise: 2, lower: 1 / 3 };
/** A predicted decrease below this fraction of the squared residual norm is lost in rounding. */
const NEGLIGIBLE_DECREASE = 1e-15;
/** A descent is reviewed after this many steps. */
const ROUND = 10;
/** The most of the residual norm that a round may leave: while retries wait, and once none is left. */
const PACE = { brisk: 0.7, slow: 1 - 1e-6 };
/** Undamped steps wander until they fall into a basin. Few that do so take more than this many. */
const UNDAMPED_STEPS = 50;

const NO_SOLUTION: Outcome = {
  status: 'stalled',
  message:
    'No point with the target singular values was found, and the returned one came nearest. There may be none: ' +
    'try another start, or add matrices to the basis.',
};

/**
 * Newton's method on σ(x) = σ*, with a fresh SVD at every point and the damping of Levenberg and Marquardt. It takes
 * equal and zero targets, and any number of basis matrices.
 */
export function svdNewton(parameters?: SvdNewtonParameters): InverseSingularValuesMethod {
  const { mostRetries, seed } = readParameters('svdNewton', parameters, { mostRetries: count(8), seed: readSeed });
  return {
    name: 'svdNewton',
    solves: { inverseSingularValues: true },
    create: (problem) => new SvdNewton(problem, mostRetries, new Random(seed)),
  };
}

class SvdNewton implements SingularValueSolver {
  readonly name = 'svdNewton';
  readonly failure = NO_SOLUTION;
  private readonly model: Linearization;

  constructor(
    private readonly problem: SingularValueProblem,
    private readonly mostRetries: number,
    private readonly random: Random,
  ) {
    this.model = new Linearization(problem);
  }

  /** Descent comes first, because it tends to the solution that is nearest to the start. */
  *run(): Task<boolean> {
    const { problem, mostRetries } = this;
    if (yield* this.descend(PACE.brisk)) return true;
    for (let retry = 0; retry < mostRetries; retry++) {
      yield* this.goTo(this.scatteredStart(retry / mostRetries));
      if ((yield* this.wander()) || (yield* this.descend(PACE.brisk))) return true;
    }
    yield* this.goTo(problem.best.x);
    return yield* this.descend(PACE.slow);
  }

  private *descend(pace: number): Task<boolean> {
    const { problem, model } = this;
    let damping = 0;
    let reviewed = problem.residualNorm;
    for (let steps = 1; !problem.isSolved; steps++) {
      const before = problem.residualNorm;
      if (!(yield* this.linearize(true))) return false;
      let ratio: number;
      do {
        const { decrease, stiffness } = model.step(damping);
        if (!(decrease > NEGLIGIBLE_DECREASE)) return false;
        ratio = (1 - ((yield* problem.evaluate()) / before) ** 2) / decrease;
        if (ratio < RATIO.poor) damping = Math.max(DAMPING.raise * damping, stiffness);
        else if (ratio > RATIO.good) damping *= DAMPING.lower;
      } while (ratio < RATIO.accepted && !problem.isSolved);
      yield* problem.endStep(problem.residualNorm, problem.vectors);
      if (steps % ROUND > 0) continue;
      if (problem.residualNorm > pace * reviewed) return problem.isSolved;
      reviewed = problem.residualNorm;
    }
    return true;
  }

  /** Takes full steps however the residual rises, so that no minimum of its norm holds them. */
  private *wander(): Task<boolean> {
    const { problem, model } = this;
    // The model's further equations would bring such minima back, unless there are variables to spare for them.
    const isCurved = problem.basis.length > problem.n;
    for (let steps = 0; steps < UNDAMPED_STEPS && !problem.isSolved; steps++) {
      if (!(yield* this.linearize(isCurved)) || !(model.step(0).decrease > NEGLIGIBLE_DECREASE)) return false;
      if ((yield* problem.evaluate()) === Infinity) return false;
      yield* problem.endStep(problem.residualNorm, problem.vectors);
    }
    return problem.isSolved;
  }

  private *linearize(isCurved: boolean): Task<boolean> {
    yield* this.problem.beginStep();
    return this.problem.residualNorm < Infinity && this.model.update(isCurved);
  }

  private *goTo(x: Float64Array): Task<void> {
    this.problem.x.values.set(x);
    yield* this.problem.evaluate();
  }

  /** A point at which A differs from that at the start by up to about `reach` times a matrix with the targets. */
  private scatteredStart(reach: number): Float64Array {
    const { variables, units, scale, n } = this.problem;
    const spread = reach * scale * Math.sqrt(n / variables.count);
    return variables.start.map((x, j) => x + spread * units.values[j] * (2 * this.random.uniform() - 1));
  }
}
