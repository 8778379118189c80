/**
 * The model B = αI of Xu and An, "A Trust Region Method with Regularized Barzilai-Borwein Step-Size for Large-Scale
 * Unconstrained Optimization". α is a curvature, and 1/α the step size. The two classical choices are the flat
 * BB1 = sᵀy/sᵀs (6) and the steep BB2 = yᵀy/sᵀy (7). The regularized one (18) moves from the first to the second as
 * its parameter τ grows, which it does as the radius shrinks.
 */
import type { Vector } from '../../../../bindings/arrays.js';
import { readNumber } from '../../../api/input/checks.js';
import { choice, count, positive, type Reader, readParameters } from '../../../api/input/parameters.js';
import type { Context, Model, ModelPart, Trial } from '../parts.js';
import { Window } from '../window.js';

/** τ as a function of the radius Δ: 1/Δ (22), exp(−Δ) (23), zero, or your own, such as `(radius) => radius ** -2`. */
export type Regularization = 'reciprocal' | 'exponential' | 'none' | ((radius: number) => number);

/** The parameters of {@link barzilaiBorwein}. */
export interface BarzilaiBorweinParameters {
  /** Default `'reciprocal'`. With `'none'`, α is BB1. */
  regularization?: Regularization;
  /** ϱ, the number of earlier regularized curvatures of which (20) may take the largest. Default 3. */
  curvatureMemory?: number;
  /** 1/t_1, the α before the first step. Default ‖g‖∞. */
  firstCurvature?: number;
  /** 1/t_max. Default 1e-30; the paper has 1e-10. */
  leastCurvature?: number;
  /** 1/t_min. Default 1e30; the paper has 1e10. */
  largestCurvature?: number;
}

/** A model that is a multiple of the identity. */
export interface ScalarModel extends Model {
  /** α in B = αI. */
  readonly scalarCurvature: number;
}

interface Rule {
  regularization: (radius: number) => number;
  curvatureMemory: number;
  firstCurvature: number | undefined;
  leastCurvature: number;
  largestCurvature: number;
}

/**
 * The paper's 1e10 is too narrow for a scaled problem. Its unit of curvature is set by the first gradient, and from a
 * far start the curvature at the solution can be twenty orders of magnitude below that.
 */
const CURVATURE_RANGE = 1e30;

const REGULARIZATIONS = {
  reciprocal: (radius: number): number => 1 / radius,
  exponential: (radius: number): number => Math.exp(-radius),
  none: (): number => 0,
};

/** A multiple of the identity, chosen from the last step and the radius. It stores no vector. */
export function barzilaiBorwein(parameters?: BarzilaiBorweinParameters): ModelPart<ScalarModel> {
  const rule = readParameters('barzilaiBorwein', parameters, barzilaiBorweinReaders());
  if (rule.leastCurvature > rule.largestCurvature) {
    throw new RangeError(
      `leastCurvature must not exceed largestCurvature, ${rule.largestCurvature}, but is ${rule.leastCurvature}`,
    );
  }
  return (context) => new BarzilaiBorwein(context, rule);
}

/** @internal */
export function barzilaiBorweinReaders(): { [Name in keyof Rule]: Reader<Rule[Name]> } {
  return {
    regularization: readRegularization,
    curvatureMemory: count(3),
    firstCurvature: positive(undefined),
    leastCurvature: positive(1 / CURVATURE_RANGE),
    largestCurvature: positive(CURVATURE_RANGE),
  };
}

function readRegularization(name: string, input: unknown): Rule['regularization'] {
  if (typeof input !== 'function') return REGULARIZATIONS[choice('reciprocal', 'exponential', 'none')(name, input)];
  const rule = input as (radius: number) => unknown;
  return (radius) => readNumber(`The result of ${name}`, rule(radius), 'from 0', (value) => value >= 0);
}

class BarzilaiBorwein implements ScalarModel {
  scalarCurvature = NaN;
  private readonly recent: Window;
  /** ‖y‖/‖s‖ of the last step, and NaN before the first. BB1 is this times the cosine, and BB2 this over it. */
  private stretch = NaN;
  /** Of the angle between s and y. */
  private cosine = NaN;

  constructor(
    private readonly context: Context,
    private readonly rule: Rule,
  ) {
    this.recent = new Window(rule.curvatureMemory + 1);
  }

  reset(): void {
    this.recent.clear();
    this.stretch = NaN;
    this.setCurvature(this.rule.firstCurvature ?? this.context.gradient.maxNorm());
  }

  update(s: Vector, y: Vector): void {
    const [length, change] = [s.norm(), y.norm()];
    this.stretch = change / length;
    this.cosine = s.dot(y) / length / change;
  }

  /** After a rejection the paper's s and y are zero. The last pair is used again, with the smaller radius. */
  observe(_trial: Trial, radius: number): void {
    const { stretch, cosine, recent } = this;
    if (!Number.isFinite(stretch)) return;
    if (!(cosine > 0)) {
      recent.push(stretch);
      return this.setCurvature(stretch);
    }
    const [flat, steep] = [stretch * cosine, stretch / cosine];
    // (18) as a weighted mean, which holds for τ = 0 and τ = ∞ too.
    const regularized = flat + (steep - flat) / (1 + 1 / (this.rule.regularization(radius) * flat));
    recent.push(regularized);
    this.setCurvature(flat / steep < 1 - flat / regularized ? recent.maximum() : flat); // (20)
  }

  multiply(v: Vector, out: Vector): void {
    out.setScaled(this.scalarCurvature, v);
  }

  solve(v: Vector, out: Vector): void {
    out.setScaled(1 / this.scalarCurvature, v);
  }

  private setCurvature(curvature: number): void {
    this.scalarCurvature = Math.min(Math.max(curvature, this.rule.leastCurvature), this.rule.largestCurvature);
  }
}
