/** The paths along which the interior method backtracks. */
import type { Vector } from '../../../bindings/arrays.js';
import type { NewtonSystem, Split } from './newton-system.js';

export interface SearchPath {
  /** The λ of the first trial. */
  readonly first: number;
  /** step ← ζ(λ), for λ in (0, 1]. */
  place(lambda: number, step: Vector): void;
}

/** ν̂ of (3.6): below this cosine with −g, the Newton step is not tried. */
const LEAST_COSINE = 1e-8;

/** @param limit - λ1, the multiple of p that keeps the products central. */
export function straightPath({ newton }: NewtonSystem, limit: number): SearchPath {
  return { first: limit, place: (lambda, step) => step.setScaled(lambda, newton.all) };
}

/**
 * The path through 0, t·d, β·p and p, by its share λ of arc length: (3.9) to (3.16).
 * @param leastBend - β̂_k, the least β.
 * @param scratch - Room for a vector like p.
 */
export function bentPath(
  system: NewtonSystem,
  w: Split,
  limit: number,
  leastBend: number,
  scratch: Vector,
): SearchPath {
  system.bend(w);
  const [g, p, d] = [system.gradient.all, system.newton.all, system.descent.all];
  const [slopeP, slopeD, lengthP, lengthD] = [g.dot(p), g.dot(d), p.norm(), d.norm()];
  const [curvatureP, curvatureD] = [system.curvature(w, system.newton), system.curvature(w, system.descent)];
  const crossing = curvatureP === curvatureD ? 0 : (slopeD - slopeP) / (curvatureP - curvatureD);
  const beta = Math.min(1, Math.max(crossing, leastBend));
  const t = Math.min(-slopeD / (2 * curvatureD), (beta * lengthP) / lengthD);
  scratch.setCombination(beta, p, -t, d);
  const toFirstCorner = t * lengthD;
  const between = scratch.norm();
  const toSecondCorner = toFirstCorner + between;
  const whole = toSecondCorner + (1 - beta) * lengthP;
  const isSideways = -slopeP < LEAST_COSINE * g.norm() * lengthP;
  return {
    // The paper takes max(λ1, β) for λ, but that is a multiple of p. Its tables need this conversion to arc length.
    first: (isSideways ? toFirstCorner : toSecondCorner + Math.max(limit - beta, 0) * lengthP) / whole,
    place(lambda, step) {
      const arc = lambda * whole;
      if (arc <= toFirstCorner) return step.setScaled(arc / lengthD, d);
      if (arc >= toSecondCorner) return step.setScaled(beta + (arc - toSecondCorner) / lengthP, p);
      const share = (arc - toFirstCorner) / between;
      step.setCombination(share * beta, p, (1 - share) * t, d);
    },
  };
}
