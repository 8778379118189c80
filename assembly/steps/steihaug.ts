// Conjugate gradients on gᵀs + ½sᵀBs, cut off at ‖s‖ = radius or at nonpositive curvature.
// Steihaug, "The conjugate gradient method and trust regions in large scale optimization".
//
// The residual r = Bs + g is stored in units of ‖g‖, and the conjugate direction d as a unit vector, so that no
// quantity is the square of a scale.
import { unspent } from '../budget';
import { at } from '../memory';
import { axpy, combine, dot, norm, scale } from '../vector';
import { distanceToBoundary, normalize } from './geometry';
import { applyOperator, iterationWork, OperatorKind } from './operator';
import { Report } from './report';

const HEADER_ENTRIES = 14;

/** The state, of 14 + 3n entries: these fields, then the direction, its product with B, and the residual. */
@unmanaged
export class Iteration extends Report {
  /** ‖r‖/‖g‖. It follows the report, where the binding reads it. */
  residualRatio: f64;
  gradientNorm: f64;
  /** ‖d‖/‖r‖. */
  stretch: f64;
  radius: f64;
  tolerance: f64;
  /** Zero once the iteration has ended. */
  productsLeft: f64;
  /** How far the last step went along its direction. */
  distance: f64;
  n: i32;

  get wantsProduct(): bool {
    return this.productsLeft >= 1;
  }

  get direction(): usize {
    return at(changetype<usize>(this), HEADER_ENTRIES);
  }

  get product(): usize {
    return at(this.direction, this.n);
  }

  get residual(): usize {
    return at(this.product, this.n);
  }
}

/** Sets the step to zero. Returns whether the product of B with the direction is wanted. */
export function steihaugStart(
  state: usize,
  n: i32,
  g: usize,
  radius: f64,
  tolerance: f64,
  maxProducts: f64,
  step: usize,
): bool {
  const cg = changetype<Iteration>(state);
  cg.clear(n, step);
  cg.n = n;
  cg.radius = radius;
  // The residual is divided by its norm, which therefore must not underflow.
  cg.tolerance = max(tolerance, f64.MIN_NORMAL_VALUE);
  cg.gradientNorm = normalize(n, g, cg.residual);
  cg.residualRatio = cg.gradientNorm == 0 ? 0 : 1;
  cg.stretch = 1;
  scale(n, -1, cg.residual, cg.direction);

  const valid = isFinite(cg.gradientNorm) && radius >= 0;
  if (!valid) cg.refuse(n, step);
  // A count in floating point would never run out from 2⁵³ on.
  cg.productsLeft = valid && cg.gradientNorm > 0 ? min(maxProducts, <f64>i32.MAX_VALUE) : 0;
  return cg.wantsProduct;
}

/** Takes one step, given the product. Returns whether another product is wanted. */
export function steihaugAdvance(state: usize, step: usize): bool {
  const cg = changetype<Iteration>(state);
  if (!cg.wantsProduct) return false;
  const previousRatio = cg.residualRatio;
  const goesOn = move(cg, step) && cg.residualRatio > cg.tolerance && cg.productsLeft >= 2;
  cg.productsLeft = goesOn ? cg.productsLeft - 1 : 0;
  if (!goesOn) return false;

  // The new residual is orthogonal to the old direction, which gives the length of the new one.
  const carried = (cg.residualRatio / previousRatio) * cg.stretch;
  cg.stretch = Math.hypot(1, carried);
  combine(cg.n, -1 / cg.residualRatio / cg.stretch, cg.residual, carried / cg.stretch, cg.direction, cg.direction);
  return true;
}

/** Moves along the direction. Returns whether it reached the minimum on that line. */
function move(cg: Iteration, step: usize): bool {
  const n = cg.n;
  cg.distance = 0;
  const measured = dot(n, cg.direction, cg.product);
  const known = isFinite(measured);
  if (!known && cg.length > 0) return false;
  cg.negativeCurvature = f64(known && measured <= 0);

  // Without a first product, the model is taken as linear.
  const curvature = known ? measured : 0;
  const descent = (cg.gradientNorm * cg.residualRatio) / cg.stretch;
  const toMinimum = curvature > 0 ? descent / curvature : Infinity;
  const toBoundary = distanceToBoundary(cg.length, dot(n, step, cg.direction), cg.radius);
  const distance = min(toMinimum, toBoundary);
  if (!isFinite(distance)) return false;

  cg.distance = distance;
  axpy(n, distance, cg.direction, step);
  cg.length = norm(n, step);
  cg.predictedDecrease += distance * (descent - 0.5 * distance * curvature);
  cg.onBoundary = f64(toBoundary <= toMinimum);
  if (known) {
    axpy(n, distance / cg.gradientNorm, cg.product, cg.residual);
    cg.residualRatio = norm(n, cg.residual);
  }
  return toMinimum < toBoundary;
}

/** Goes on with the products of an operator, within a budget, as budget.ts describes. */
export function steihaugResume(state: usize, kind: OperatorKind, operator: usize, step: usize, budget: f64): f64 {
  const cg = changetype<Iteration>(state);
  for (; cg.wantsProduct && budget > 0; budget -= iterationWork(kind, cg.n)) {
    applyOperator(kind, cg.n, operator, cg.direction, cg.product);
    steihaugAdvance(state, step);
  }
  return unspent(!cg.wantsProduct, budget);
}
