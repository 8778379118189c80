/** Looks for the commonest cause of a stalled run: a gradient or Jacobian that does not belong to the function. */
import type { Evaluator } from '../../problem/evaluator.js';
import type { Problem } from '../../problem/method.js';
import type { Residuals } from '../../problem/residuals.js';
import { Halt } from '../../run/monitor.js';
import type { Outcome } from '../../run/outcome.js';
import type { Task } from '../../run/task.js';
import { gradientClaim, jacobianClaim, type NamedClaim } from './claims.js';
import { Comparison, describeEntry } from './comparison.js';

/** A derivative with three right digits is seldom why a run stalls. */
const TOLERANCE = 1e-3;
/** Each variable costs eight calls of the function, and more if its step must be calibrated. */
const MOST_VARIABLES = 40;

/** Gives the outcome with a message that names the worst entry, or as it is if none is found wrong within the limits. */
export function* blameDerivatives(evaluator: Evaluator, outcome: Outcome, problem: Problem): Task<Outcome> {
  if (evaluator.differences || !evaluator.trustsUser || !evaluator.monitor.evaluations.gradient) return outcome;
  const comparison = new Comparison(TOLERANCE);
  let claim: NamedClaim | undefined;
  try {
    if (!(yield* problem.returnToBest()) || !(yield* evaluator.differentiate(evaluator.current))) return outcome;
    // A test by `instanceof` would bring the class into every bundle.
    claim = 'seeksRoot' in evaluator ? jacobianClaim(evaluator as Residuals) : gradientClaim(evaluator);
    yield* comparison.run(evaluator, claim, suspects(evaluator));
  } catch (error) {
    if (!(error instanceof Halt)) throw error;
  }
  const { worst } = comparison;
  if (!claim || !worst || worst.excess <= 1) return outcome;
  const finding = describeEntry(claim.label(worst), worst);
  return {
    ...outcome,
    message: `The supplied ${claim.name} appears to be wrong: ${finding}. Correct it with checkDerivatives, or leave it out.`,
  };
}

/** All the variables of a small problem. Of a large one, the steepest, and others evenly spread from first to last. */
function suspects(evaluator: Evaluator): Iterable<number> {
  const { n, current } = evaluator;
  const slopes = current.gradient.values.map((g, j) =>
    evaluator.isActive(current, j) ? 0 : Math.abs(g) * evaluator.size(j),
  );
  const order = [...slopes.keys()].sort((i, j) => slopes[j] - slopes[i]);
  if (n <= MOST_VARIABLES) return order;
  const half = MOST_VARIABLES / 2;
  return new Set(order.slice(0, half).flatMap((j, k) => [j, Math.round((k * (n - 1)) / (half - 1))]));
}
