/**
 * Carter, "Safeguarding Hessian Approximations in Trust Region Algorithms". A model that overstates the curvature along
 * g takes tiny steps, and BFGS is slow to unlearn it. In the paper's symbols, `modelled` is c(B, g) = gᵀBg/gᵀg and
 * `largestSeen` is c_k.
 */
import type { Vector } from '../../../../bindings/arrays.js';
import { readFunction } from '../../../api/input/checks.js';
import {
  choice,
  fraction,
  number,
  positive,
  type Reader,
  readParameters,
  share,
} from '../../../api/input/parameters.js';
import type { Task } from '../../../run/task.js';
import { objectiveFrame } from '../frame.js';
import type { Context, ModelPart } from '../parts.js';
import type { SecantModel } from './quasi-newton.js';

/** The parameters of {@link safeguarded}. */
export interface SafeguardedParameters {
  /**
   * How B is repaired. Default `'update'`.
   * - `'update'` (Procedure 2): one more secant update, along g, for one more gradient.
   * - `'rescale'` (Procedure 1): B is scaled to the curvature along g, measured with one more value of f.
   * - `'presize'` (Procedure 3): B is scaled down to the largest curvature seen before its update, at no cost.
   */
  correction?: 'update' | 'rescale' | 'presize';
  /** What calls for a repair: the model's curvature along g, or the angle between g and the last step. Default `'curvature'`. */
  trigger?: 'curvature' | 'angle';
  /** m1: the curvature trigger fires above this multiple of the largest curvature seen. Infinity is never. Default 0.5. */
  curvatureLimit?: number;
  /** m2: the fraction of the largest curvature seen that is still remembered a step later. Default 1. */
  retention?: number;
  /** cos Θ_max: the angle trigger fires below this cosine. Default cos 45°. */
  leastCosine?: number;
  /** typx, which sets the length of the probe along g. By default the largest of ‖x‖, its mean over the last step, and 1. */
  typicalSize?: number;
}

/** The lengths of the probes, relative to typx: (3.2a) and (3.9a). */
const VALUE_PROBE = Math.cbrt(Number.EPSILON);
const GRADIENT_PROBE = Math.sqrt(Number.EPSILON);
/** A gradient by differences has a relative error of √ε, which would swamp its change over the usual probe. */
const DIFFERENCED_GRADIENT_PROBE = Math.sqrt(GRADIENT_PROBE);

/** @internal */
export function safeguardReaders(): { [Name in keyof Rules]: Reader<Rules[Name]> } {
  return {
    correction: choice('update', 'rescale', 'presize'),
    trigger: choice('curvature', 'angle'),
    curvatureLimit: number(0.5, 'a number from 0', (value) => value >= 0),
    retention: share(1),
    leastCosine: fraction(Math.SQRT1_2),
    typicalSize: positive(undefined),
  };
}

type Rules = Required<Omit<SafeguardedParameters, 'typicalSize'>> & { typicalSize: number | undefined };

/** Wraps a secant model, dense or of limited memory, and repairs it when it overstates the curvature along g. */
export function safeguarded(model: ModelPart<SecantModel>, parameters?: SafeguardedParameters): ModelPart {
  readFunction('The model of safeguarded', model);
  return safeguardedBy(model, readParameters('safeguarded', parameters, safeguardReaders()));
}

/** @internal The same, from parameters that have been read. */
export function safeguardedBy(part: ModelPart<SecantModel>, rules: Rules): ModelPart {
  return (context) => {
    const model = part(context);
    if (typeof model?.scale !== 'function') {
      throw new TypeError(
        'safeguarded needs a secant model with a function "scale", such as bfgs() or limitedMemory()',
      );
    }
    const safeguard = new Safeguard(context, model, rules);
    return {
      reset: (radius) => safeguard.reset(radius),
      update: (s, y) => safeguard.update(s, y),
      multiply: (v, out) => model.multiply(v, out),
      operator: model.operator,
      ...(model.solve && { solve: model.solve.bind(model) }),
      ...(model.prepare && { prepare: model.prepare.bind(model) }),
      ...(model.observe && { observe: model.observe.bind(model) }),
    };
  };
}

class Safeguard {
  private largestSeen = 0;
  private lastPointNorm = 0;
  /** −g/‖g‖. */
  private readonly downhill: Vector;
  private readonly scratch: Vector;

  constructor(
    private readonly context: Context,
    private readonly model: SecantModel,
    private readonly rules: Rules,
  ) {
    this.downhill = context.vector();
    this.scratch = context.vector();
  }

  reset(radius: number): void {
    this.model.reset(radius);
    // The paper gives no c_0. A large one would switch the safeguard off for good.
    this.largestSeen = 0;
    this.lastPointNorm = this.context.pointNorm;
  }

  *update(s: Vector, y: Vector): Task<void> {
    const { context, model, rules, downhill, scratch } = this;
    const [length, size] = [s.norm(), this.advanceTypicalSize()];
    this.largestSeen = Math.max(rules.retention * this.largestSeen, s.dot(y) / length / length || 0); // (4.1)
    downhill.setScaled(-1 / context.gradient.norm(), context.gradient);

    if (rules.correction !== 'presize') model.update(s, y);
    model.multiply(downhill, scratch);
    const modelled = downhill.dot(scratch);
    const isTriggered =
      rules.trigger === 'angle'
        ? Math.abs(downhill.dot(s)) < rules.leastCosine * length // (4.6)
        : modelled > rules.curvatureLimit * this.largestSeen; // (4.2)
    // Where g is zero or so small that 1/‖g‖ overflows, there is no direction to probe and nothing to repair.
    if (isTriggered && modelled > 0 && modelled < Infinity && !(yield* this.correctByProbe(modelled, size))) {
      // (3.11), which may neither enlarge B nor wipe it out before any curvature has been seen.
      const factor = this.largestSeen / modelled;
      if (factor > 0 && factor < 1) model.scale(factor);
    }
    if (rules.correction === 'presize') model.update(s, y);
  }

  /** False if no probe found a positive curvature along g. */
  private *correctByProbe(modelled: number, size: number): Task<boolean> {
    const { correction } = this.rules;
    if (correction === 'rescale') return yield* this.rescale(modelled, VALUE_PROBE * size);
    return correction === 'update' && (yield* this.updateAlongGradient(this.gradientProbe(size)));
  }

  /** (3.2b) with its sign corrected: as printed it gives minus the curvature. */
  private *rescale(modelled: number, distance: number): Task<boolean> {
    const { context } = this;
    const rise = (yield* context.valueAt(this.downhill, distance)) - context.value;
    const factor = (2 * (rise / distance + context.gradient.norm())) / distance / modelled;
    if (!(factor > 0 && factor < Infinity)) return false;
    this.model.scale(factor);
    return true;
  }

  /** (3.9) and (3.10), with the pair divided by its length, which leaves the update as it is. */
  private *updateAlongGradient(distance: number): Task<boolean> {
    const { context, downhill, scratch: change } = this;
    if (!(yield* context.gradientAt(downhill, distance, change))) return false;
    change.addScaled(-1, context.gradient);
    change.setScaled(1 / distance, change);
    if (!(downhill.dot(change) > 0)) return false;
    this.model.update(downhill, change);
    return true;
  }

  private gradientProbe(size: number): number {
    const { evaluator, scale } = objectiveFrame(this.context);
    if (!evaluator.differences) return GRADIENT_PROBE * size;
    // So long a probe has to be short for each variable, not only beside ‖x‖.
    this.scratch.setProducts(this.downhill, scale);
    const ownSize = 1 / this.scratch.sizeRelativeTo(evaluator.current.x, evaluator.typical);
    return DIFFERENCED_GRADIENT_PROBE * (this.rules.typicalSize ?? ownSize);
  }

  /** Section 5.2, with typmin = 1. */
  private advanceTypicalSize(): number {
    const [before, now] = [this.lastPointNorm, this.context.pointNorm];
    this.lastPointNorm = now;
    return this.rules.typicalSize ?? Math.max(now, (now + before) / 2, 1);
  }
}
