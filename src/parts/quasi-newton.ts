/** The BFGS models, dense and of limited memory. */
import type { Vector } from '../../bindings/arrays.js';
import { Bfgs } from '../../bindings/steps/bfgs.js';
import { LimitedMemoryBfgs } from '../../bindings/steps/limited-memory-bfgs.js';
import { objectiveFrame } from '../trust-region/frame.js';
import type { Context, Model, ModelPart } from '../trust-region/parts.js';
import { choice, count, flag, positive, readParameters } from './parameters.js';

/** A model that learns from pairs of a step and a change of gradient, and that a safeguard can correct. */
export interface SecantModel extends Model {
  reset(radius: number): void;
  /** Makes Bs = y, if the model can take the pair. */
  update(s: Vector, y: Vector): void;
  multiply(v: Vector, out: Vector): void;
}

export interface BfgsParameters {
  /** B starts as this multiple of I. Default 1. */
  firstCurvature?: number;
  /** Whether B becomes (yᵀy/sᵀy)·I just before its first update. Default true. */
  rescale?: boolean;
  /** What a pair with sᵀy ≤ 0 does: nothing, a damped update after Powell, or an indefinite B. Default `'skip'`. */
  concave?: 'skip' | 'damp' | 'update';
}

export interface LimitedMemoryParameters {
  /** The number of pairs. Default 10. */
  memory?: number;
  /** B starts as this multiple of I. By default, such that the first step just reaches the boundary. */
  firstCurvature?: number;
  /** What a pair with sᵀy ≤ 0 does: nothing, or a damped update after Powell. Default `'damp'`. */
  concave?: 'skip' | 'damp';
}

/** Powell's damping leaves this share of the model's curvature along a step on which f showed none. */
const DAMPED_CURVATURE = 0.2;

/** The dense BFGS model, with n² entries. */
export function bfgs(parameters?: BfgsParameters): ModelPart<SecantModel> {
  const { firstCurvature, rescale, concave } = readParameters('bfgs', parameters, {
    firstCurvature: positive(1),
    rescale: flag(true),
    concave: choice('skip', 'damp', 'update'),
  });
  return (context) => {
    const operator = new Bfgs(objectiveFrame(context).gateway.workspace, context.n);
    const damp = concave === 'damp' ? damping(context, operator) : undefined;
    let isFresh = true;
    return {
      operator,
      reset() {
        operator.reset(firstCurvature);
        isFresh = true;
      },
      update(s, y) {
        const sy = s.dot(y);
        if (!(sy > 0) && concave !== 'update') return damp?.(s, y);
        if (isFresh && rescale && sy > 0) operator.reset(y.norm() * (y.norm() / sy));
        isFresh = false;
        operator.update(s, y);
      },
      multiply: (v, out) => operator.multiply(v, out),
    };
  };
}

/** BFGS updates of (yᵀy/sᵀy)·I with the last few pairs, in O(n) memory. */
export function limitedMemory(parameters?: LimitedMemoryParameters): ModelPart<SecantModel> {
  const { memory, firstCurvature, concave } = readParameters('limitedMemory', parameters, {
    memory: count(10, 1),
    firstCurvature: positive(undefined),
    concave: choice('damp', 'skip'),
  });
  return (context) => {
    const operator = new LimitedMemoryBfgs(objectiveFrame(context).gateway.workspace, context.n, memory);
    const damp = concave === 'damp' ? damping(context, operator) : undefined;
    return {
      operator,
      reset: (radius) => operator.reset(firstCurvature ?? (context.gradient.norm() / radius || 1)),
      update: (s, y) => void (operator.update(s, y) || damp?.(s, y)),
      multiply: (v, out) => operator.multiply(v, out),
      solve: (v, out) => operator.solve(v, out),
    };
  };
}

/** Skipping the update would keep the steps short all through a concave stretch. */
function damping(context: Context, matrix: Bfgs | LimitedMemoryBfgs): (s: Vector, y: Vector) => void {
  const damped = context.vector();
  return (s, y) => {
    matrix.multiply(s, damped);
    const modelled = s.dot(damped);
    const share = ((1 - DAMPED_CURVATURE) * modelled) / (modelled - Math.min(s.dot(y), 0));
    damped.setCombination(share, y, 1 - share, damped);
    matrix.update(s, damped);
  };
}
