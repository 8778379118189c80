/**
 * A guess at the solution by the predictor-corrector method of Mehrotra, "On the implementation of a primal-dual
 * interior point method". It needs a few dozen factorizations however many faces lie between x and the solution.
 *
 * With multipliers z, Newton's step for g = z and x∘z = c solves (AᵀA + Z/X)·dx = c/x − g.
 */
import type { Vector } from '../../../bindings/arrays.js';
import type { NnlsProblem } from './problem.js';

/** Factors AᵀA + diag(shifts), and gives a function that solves with it in place. */
export type ShiftedFactorization = (shifts: Vector) => (right: Vector) => void;

const MOST_STEPS = 60;
/** The fraction of the way to the boundary that a step may take. */
const STEP_BACK = 0.995;
/** xᵀz bounds the excess of ½‖r‖², and the face is usually plain when it is this fraction of ‖r‖². */
const SMALL_GAP = 1e-12;

/** out ← a point near the solution, with zeros for the variables that seem to be active. */
export function guessFromInside(problem: NnlsProblem, factor: ShiftedFactorization, out: Vector): void {
  const { workspace, a, b, m, n } = problem;
  const [x, z, dx, dz, gradient, centring, shifts] = Array.from({ length: 7 }, () => workspace.vector(n));
  const residuals = workspace.vector(m);
  x.fill(b.norm() / Math.sqrt(n));
  z.copyFrom(x);

  /** Finds the step for c = `centring`, and the fraction of it that reaches the boundary. */
  function findStep(solve: (right: Vector) => void): number {
    dz.setQuotients(centring, x);
    dx.setCombination(1, dz, -1, gradient);
    solve(dx);
    dz.addScaled(-1, z);
    centring.setProducts(shifts, dx);
    dz.addScaled(-1, centring);
    return Math.min(reach(x, dx), reach(z, dz));
  }

  for (let step = 0; step < MOST_STEPS; step++) {
    problem.countEvaluation();
    a.multiply(x, residuals);
    residuals.addScaled(-1, b);
    const gap = x.dot(z);
    if (!(gap > SMALL_GAP * residuals.dot(residuals) + problem.negligible ** 2)) break;
    a.multiplyTransposed(residuals, gradient);
    shifts.setQuotients(z, x);
    if (!(shifts.maxNorm() < Infinity)) break;
    const solve = factor(shifts);

    centring.fill(0);
    const predicted = Math.min(findStep(solve), 1);
    const predictedGap = gap + predicted * (x.dot(dz) + z.dot(dx)) + predicted ** 2 * dx.dot(dz);
    centring.fill(((predictedGap / gap) ** 3 * gap) / n);
    dx.setProducts(dx, dz);
    centring.addScaled(-1, dx);
    const fraction = Math.min(STEP_BACK * findStep(solve), 1);
    x.addScaled(fraction, dx);
    z.addScaled(fraction, dz);
  }
  // Of x_j and z_j, the one that tends to zero shrinks faster. Unlike their sizes, their rates have no units.
  dx.setQuotients(dx, x);
  dz.setQuotients(dz, z);
  const [growth, multiplierGrowth] = [dx.values, dz.values];
  out.values.set(x.values.map((entry, j) => (growth[j] > multiplierGrowth[j] ? entry : 0)));
}

/** The largest multiple of the step that leaves no entry negative. */
function reach({ values: entries }: Vector, { values: step }: Vector): number {
  let most = Infinity;
  for (let j = 0; j < entries.length; j++) if (entries[j] < -most * step[j]) most = entries[j] / -step[j];
  return most;
}
