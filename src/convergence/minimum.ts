/** When a scalar function has been minimized, and when it has no minimum. */
import type { Vector } from '../../bindings/arrays.js';
import type { StepReport } from '../../bindings/steps/report.js';
import type { Objective } from '../gateway/objective.js';
import { CONVERGED, CONVERGED_TO_NOISE, DIVERGED, NO_PROGRESS, type Outcome, UNBOUNDED } from '../run/outcome.js';
import type { Task } from '../run/task.js';
import type { Context, Convergence } from '../trust-region/parts.js';
import { type NewtonRemainder, newtonRemainder } from './newton-remainder.js';
import { drownsInNoise } from './noise.js';
import { isSettled, valueScale } from './settled.js';
import { Surroundings } from './surroundings.js';

/** A variable has run off once it has grown by this factor; by the second one if rounding has stopped it first. */
const FAR = 1e50;
const FAR_AND_STUCK = 1e10;
/** f is about to overflow. */
const ABYSS = -1e200;
/** f is still falling if doubling x would add this share to its fall so far. */
const STILL_FALLING = 1e-3;
/** After a false alarm, the predicted decrease must fall by this factor before the next examination. */
const BACK_OFF = 100;

export class MinimumTest implements Convergence {
  private readonly gateway: Objective;
  private readonly newton: NewtonRemainder;
  private readonly surroundings: Surroundings;
  private readonly floors: Vector;
  private lastAlarm = Infinity;

  /** @param caution - The share of the tolerance that the model's step must be within to be worth examining. */
  constructor(
    context: Context<Objective>,
    private readonly caution: number,
  ) {
    const { gateway } = context;
    this.gateway = gateway;
    this.newton = newtonRemainder(context);
    this.surroundings = new Surroundings(gateway);
    this.surroundings.inflectionRisk = 1;
    this.floors = gateway.workspace.vector(gateway.n);
  }

  /** An estimate of `isSettled` that needs no curvatures. */
  isNear(move: Vector, { predictedDecrease, onBoundary }: StepReport): boolean {
    const { gateway, floors } = this;
    const { current, typical } = gateway;
    const tolerance = this.caution * gateway.tolerance;
    const scale = valueScale(gateway);
    if (onBoundary || predictedDecrease > Math.min(tolerance ** 2 * scale, this.lastAlarm / BACK_OFF)) return false;
    floors.setScaled(Math.max(Math.sqrt(Math.abs(current.value) / scale), Math.sqrt(gateway.tolerance)), typical);
    if (move.sizeRelativeTo(current.x, floors) > tolerance) return false;
    if (!gateway.differences || gateway.differences.isCentral) this.lastAlarm = predictedDecrease;
    return true;
  }

  *examine(isStuck: boolean): Task<Outcome | undefined> {
    const { gateway, newton } = this;
    const { remainder } = newton;
    if (gateway.sharpen()) yield* gateway.differentiate(gateway.current);
    do {
      const downhill = yield* newton.measure();
      const success = isSettled(gateway, remainder)
        ? CONVERGED
        : isStuck && (yield* this.isAtLimitOfPrecision())
          ? CONVERGED_TO_NOISE
          : undefined;
      if (success) return (yield* this.surroundings.objection(remainder, downhill)) ?? success;
    } while (isStuck && gateway.curvature.sharpen());
    return isStuck ? NO_PROGRESS : undefined;
  }

  divergence(isStuck: boolean): Outcome | undefined {
    const { current, startValue, typical, monitor } = this.gateway;
    if (current.value < ABYSS && current.value < FAR * -Math.abs(startValue)) return UNBOUNDED;
    if (!isStuck && monitor.iterations % 8 !== 0) return undefined;
    const growth = current.x.maxNorm() / Math.max(typical.maxNorm(), 1);
    if (growth < (isStuck ? FAR_AND_STUCK : FAR)) return undefined;
    const isFalling = -current.gradient.dot(current.x) >= STILL_FALLING * (startValue - current.value);
    return isFalling ? UNBOUNDED : growth >= FAR ? DIVERGED : undefined;
  }

  private *isAtLimitOfPrecision(): Task<boolean> {
    const { gateway } = this;
    const { remainder } = this.newton;
    const x = gateway.current.x.values;
    const roundingOfX = remainder.curvatures.values.reduce((sum, c, i) => sum + c * (Number.EPSILON * x[i]) ** 2, 0);
    return remainder.decrease <= roundingOfX || (yield* drownsInNoise(gateway, remainder));
  }
}
