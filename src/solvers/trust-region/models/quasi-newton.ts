/** The BFGS models, dense and of limited memory. */
import type { Vector } from '../../../../bindings/arrays.js';
import { Bfgs } from '../../../../bindings/steps/bfgs.js';
import { FactoredBfgs } from '../../../../bindings/steps/factored-bfgs.js';
import { LimitedMemoryBfgs } from '../../../../bindings/steps/limited-memory-bfgs.js';
import { choice, count, flag, readParameters, withDefault } from '../../../api/input/parameters.js';
import { objectiveFrame } from '../frame.js';
import type { Context, Model, ModelPart } from '../parts.js';
import { firstRadius as numberOrRule } from '../radii/classical.js';

/** A model that learns from pairs of a step and a change of gradient, and that a safeguard can correct. */
export interface SecantModel extends Model {
  reset(radius: number): void;
  /** Makes Bs = y, if the model can take the pair. */
  update(s: Vector, y: Vector): void;
  multiply(v: Vector, out: Vector): void;
  /** B ← factor·B, for a positive factor. */
  scale(factor: number): void;
}

/** The parameters of {@link bfgs}. */
export interface BfgsParameters {
  /** B starts as this multiple of I: a number, or a rule such as `({ value }) => Math.abs(value)`. Default 1. */
  firstCurvature?: number | ((context: Context) => number);
  /** Whether B becomes (yᵀy/sᵀy)·I just before its first update. Default true. */
  rescale?: boolean;
  /** What a pair with sᵀy ≤ 0 does: nothing, a damped update after Powell, or an indefinite B. Default `'skip'`. */
  concave?: 'skip' | 'damp' | 'update';
}

/** The parameters of {@link factoredBfgs}. */
export interface FactoredBfgsParameters extends BfgsParameters {
  /** What a pair with sᵀy ≤ 0 does: nothing, or a damped update after Powell. Default `'skip'`. */
  concave?: 'skip' | 'damp';
}

/** The parameters of {@link limitedMemory}. */
export interface LimitedMemoryParameters {
  /** The number of pairs. Default 10. */
  memory?: number;
  /** Down to this many, pairs are forgotten early once the curvature has changed since. By default none is. */
  leastMemory?: number;
  /** B starts as this multiple of I: a number or a rule. By default, such that the first step just reaches the boundary. */
  firstCurvature?: number | ((context: Context) => number);
  /** What a pair with sᵀy ≤ 0 does: nothing, or a damped update after Powell. Default `'damp'`. */
  concave?: 'skip' | 'damp';
}

/** Powell's damping leaves this fraction of the model's curvature along a step on which f showed none. */
const DAMPED_CURVATURE = 0.2;

/** A pair is outdated if s_iᵀy_j and y_iᵀs_j differ by this much for the newest pair j, where each has sᵀy = 1. */
const OUTDATED = 0.1;

/** The dense BFGS model, with n² entries. */
export function bfgs(parameters?: BfgsParameters): ModelPart<SecantModel> {
  const rules = readParameters('bfgs', parameters, {
    firstCurvature: numberOrRule(1),
    rescale: flag(true),
    concave: choice('skip', 'damp', 'update'),
  });
  return (context) => {
    const operator = new Bfgs(objectiveFrame(context).evaluator.workspace, context.n);
    return { ...denseModel(context, operator, rules), operator };
  };
}

/** The same model as a Cholesky factor, which is updated in place. A `dogleg` step on it takes O(n²) work, not O(n³). */
export function factoredBfgs(parameters?: FactoredBfgsParameters): ModelPart<SecantModel> {
  const rules = readParameters('factoredBfgs', parameters, {
    firstCurvature: numberOrRule(1),
    rescale: flag(true),
    concave: choice('skip', 'damp'),
  });
  return (context) => {
    const matrix = new FactoredBfgs(objectiveFrame(context).evaluator.workspace, context.n);
    return { ...denseModel(context, matrix, rules), solve: (v, out) => matrix.solve(v, out) };
  };
}

/** BFGS updates of (yᵀy/sᵀy)·I with the last few pairs, in O(n) memory. */
export function limitedMemory(parameters?: LimitedMemoryParameters): ModelPart<SecantModel> {
  const { memory, leastMemory, firstCurvature, concave } = readParameters('limitedMemory', parameters, {
    memory: count(10, 1),
    leastMemory: count(Infinity, 1),
    firstCurvature: withDefault(undefined, numberOrRule(1)),
    concave: choice('damp', 'skip'),
  });
  return (context) => {
    const operator = new LimitedMemoryBfgs(objectiveFrame(context).evaluator.workspace, context.n, memory);
    const damp = concave === 'damp' ? damping(context, operator) : undefined;
    return {
      operator,
      reset: (radius) => operator.reset(firstCurvature?.(context) ?? (context.gradient.norm() / radius || 1)),
      update(s, y) {
        if (!operator.update(s, y)) damp?.(s, y);
        if (leastMemory < memory) operator.forget(leastMemory, OUTDATED);
      },
      multiply: (v, out) => operator.multiply(v, out),
      solve: (v, out) => operator.solve(v, out),
      scale: (factor) => operator.scale(factor),
    };
  };
}

interface DenseRules extends Required<BfgsParameters> {
  firstCurvature: (context: Context) => number;
}

function denseModel(context: Context, matrix: Bfgs | FactoredBfgs, rules: DenseRules): SecantModel {
  const { firstCurvature, rescale, concave } = rules;
  const damp = concave === 'damp' ? damping(context, matrix) : undefined;
  let isFresh = true;
  return {
    reset() {
      matrix.reset(firstCurvature(context));
      isFresh = true;
    },
    update(s, y) {
      const sy = s.dot(y);
      if (!(sy > 0) && concave !== 'update') return damp?.(s, y);
      if (isFresh && rescale && sy > 0) matrix.reset(y.norm() * (y.norm() / sy));
      isFresh = false;
      matrix.update(s, y);
    },
    multiply: (v, out) => matrix.multiply(v, out),
    scale: (factor) => matrix.scale(factor),
  };
}

/** Skipping the update would keep the steps short all through a concave stretch. */
function damping(context: Context, matrix: Bfgs | FactoredBfgs | LimitedMemoryBfgs): (s: Vector, y: Vector) => void {
  const damped = context.vector();
  return (s, y) => {
    dampPair(matrix, s, y, damped, Math.min(s.dot(y), 0));
    matrix.update(s, damped);
  };
}

/** @internal Powell's damping: out ← y, moved towards Bs as far as it takes to keep some of the model's curvature. */
export function dampPair(
  matrix: Pick<SecantModel, 'multiply'>,
  s: Vector,
  y: Vector,
  out: Vector,
  sy = s.dot(y),
): void {
  matrix.multiply(s, out);
  const modelled = s.dot(out);
  const share = sy >= DAMPED_CURVATURE * modelled ? 1 : ((1 - DAMPED_CURVATURE) * modelled) / (modelled - sy);
  out.setCombination(share, y, 1 - share, out);
}
