/**
 * The conic model f + gᵀw + ½wᵀBw, where w = s/(1 − aᵀs), of Zhu, Ni and Dang, "A new alternating direction trust
 * region method based on conic model for solving unconstrained optimization". The horizon a lets it match the last
 * value of f as well as the last gradient.
 */
import type { Vector } from '../../../../bindings/arrays.js';
import { FactoredBfgs } from '../../../../bindings/steps/factored-bfgs.js';
import { choice, flag, number, type Reader, readParameters, withDefault } from '../../../api/input/parameters.js';
import { objectiveFrame } from '../frame.js';
import type { Context, Model, ModelPart, Trial } from '../parts.js';
import { dampPair } from './quasi-newton.js';

/** `multiply` and `solve` are those of B, so a step for quadratic models takes a as zero. */
export interface ConicModel extends Model {
  /** a. Do not change it. */
  readonly horizon: Vector;
}

/** The shape of a conic model. */
export interface ConicShapeParameters {
  /**
   * What a lies along: the last step, or as printed the last gradient, with which alternating steps converge only
   * linearly. With `'none'` the model is quadratic. Default `'step'`.
   */
  horizon?: 'step' | 'gradient' | 'none';
  /**
   * Whether the model matches f and g at the last point. With `false`, as printed, a has the other sign and B is
   * updated with the plain change of the gradient. Default true.
   */
  interpolates?: boolean;
  /** Whether B, which starts as I, becomes (yᵀy/sᵀy)·I just before its first update. Default true. */
  rescale?: boolean;
}

/** The parameters of {@link conicBfgs}. */
export interface ConicBfgsParameters extends ConicShapeParameters {
  /** What B is updated with: βg₊ − β³g, or the plain change g₊ − g. By default the first if the model `interpolates`. */
  secant?: 'conic' | 'plain';
  /** Whether an update with too little curvature is damped. If not, one with none is skipped. Default true. */
  damped?: boolean;
  /** Before an update B is scaled down by sᵀy/sᵀBs, but at most by this factor. Default 1, which is never. */
  selfScaling?: number;
}

type Shape = Required<ConicShapeParameters>;
type Rules = Required<ConicBfgsParameters>;

/** β is taken as 1 unless it differs from 1 by this many times the error that the rounding of f causes in it. */
const LEAST_SIGNAL = 10;

/** @internal */
export function conicBfgsReaders(): { [Name in keyof Shape]: Reader<Shape[Name]> } {
  return {
    horizon: choice('step', 'gradient', 'none'),
    interpolates: flag(true),
    rescale: flag(true),
  };
}

/** @internal */
export function selfScaling(fallback: number): Reader<number> {
  return number(fallback, 'above 0 and at most 1', (value) => value > 0 && value <= 1);
}

/** A conic model whose B is a dense, damped BFGS matrix, kept as a Cholesky factor. An update takes O(n²) work. */
export function conicBfgs(parameters?: ConicBfgsParameters): ModelPart<ConicModel> {
  const given = readParameters('conicBfgs', parameters, {
    ...conicBfgsReaders(),
    secant: withDefault(undefined, choice('conic', 'plain')),
    damped: flag(true),
    selfScaling: selfScaling(1),
  });
  const rules: Rules = { ...given, secant: given.secant ?? (given.interpolates ? 'conic' : 'plain') };
  return (context) => new ConicBfgs(context, rules);
}

/** @internal */
export class ConicBfgs implements ConicModel {
  readonly horizon: Vector;
  readonly matrix: FactoredBfgs;
  private readonly change: Vector;
  private readonly scratch: Vector;
  private lastValue = NaN;
  private isFresh = true;

  constructor(
    private readonly context: Context,
    private readonly rules: Rules,
  ) {
    this.matrix = new FactoredBfgs(objectiveFrame(context).evaluator.workspace, context.n);
    this.horizon = context.vector();
    this.change = context.vector();
    this.scratch = context.vector();
  }

  reset(): void {
    this.matrix.reset(1);
    this.horizon.fill(0);
    this.lastValue = this.context.value;
    this.isFresh = true;
  }

  update(s: Vector, y: Vector, trial: Trial): void {
    const { context, rules, matrix, change, scratch } = this;
    const lastGradient = scratch;
    lastGradient.setCombination(1, context.gradient, -1, y);
    // The printed form takes β as it comes.
    const noise = rules.interpolates ? trial.noise : 0;
    const decrease = this.lastValue - context.value;
    const beta =
      rules.horizon === 'none' ? 1 : collinearFactor(decrease, lastGradient.dot(s), context.gradient.dot(s), noise);
    this.lastValue = context.value;

    // Matching the last f needs aᵀs = β − 1. The printed (3.5) has 1 − β.
    const direction = rules.horizon === 'step' ? s : lastGradient;
    const multiple = (rules.interpolates ? beta - 1 : 1 - beta) / direction.dot(s);
    this.horizon.setScaled(Number.isFinite(multiple) ? multiple : 0, direction);
    if (rules.secant === 'conic') change.setCombination(beta, context.gradient, -(beta ** 3), lastGradient);
    else change.copyFrom(y);

    const sy = s.dot(change);
    if (this.isFresh && rules.rescale && sy > 0) matrix.reset(change.norm() * (change.norm() / sy));
    else if (rules.selfScaling < 1 && sy > 0) {
      // BFGS is slow to lower a curvature that is too large.
      matrix.multiply(s, scratch);
      const share = sy / s.dot(scratch);
      if (share < 1) matrix.scale(Math.max(share, rules.selfScaling));
    }
    this.isFresh = false;
    if (rules.damped) dampPair(matrix, s, change, scratch); // (3.6) to (3.8)
    matrix.update(s, rules.damped ? scratch : change);
  }

  multiply(v: Vector, out: Vector): void {
    this.matrix.multiply(v, out);
  }

  solve(v: Vector, out: Vector): void {
    this.matrix.solve(v, out);
  }
}

/**
 * β of (3.3) and (3.4), from the decrease of f over a step and the slopes at its ends. It is 1 for a quadratic, and
 * where no conic fits: after a step that began uphill, one that raised f, or one that f is too coarse to resolve.
 */
function collinearFactor(decrease: number, slopeBefore: number, slopeAfter: number, noise: number): number {
  const share = decrease / -slopeBefore;
  const root = Math.sqrt(share * share - slopeAfter / slopeBefore);
  const beta = share + root;
  const error = (noise / -slopeBefore) * (beta / root);
  return slopeBefore < 0 && beta > 0 && Math.abs(beta - 1) > LEAST_SIGNAL * error ? beta : 1;
}
