/**
 * The default of `findRoot`. A minimum of ‖F‖ that is no root traps every method that reaches it, but another method
 * takes another path from the start, and may pass it by. So several take turns, in the orders that did best in
 * `npm run bench:equations`.
 */
import { defaultLevenbergMarquardt } from '../methods/levenberg-marquardt.js';
import { lstr } from '../methods/lstr.js';
import { newtonDogleg } from '../methods/newton-dogleg.js';
import { once } from '../methods/once.js';
import { strscne } from '../methods/strscne.js';
import { undampedNewton } from '../methods/undamped-newton.js';
import type { Method } from '../problem/method.js';
import type { Residuals } from '../problem/residuals.js';
import { OUT_OF_BUDGET, type Outcome } from '../run/outcome.js';
import type { Condition, Group, Schedule, Stage, Strategy } from './schedule.js';

/** A method that needs more steps than this is creeping along a valley, and its progress is reviewed. */
const ROUND = { steps: 100 };
/** A round must leave at most this fraction of ‖F‖ while other methods wait for their turn. */
const BRISK = 0.5;
/** The fraction that a round may leave once no other method waits. At this rate a thousand steps gain a tenth. */
const SLOW = 0.99;

const CREEPING: Outcome = {
  status: 'stalled',
  message:
    `The residual norm hardly fell in ${ROUND.steps} steps, and the returned point is not a root. Try another start, ` +
    'check any Jacobian that you supplied, or use leastSquares if the system may have no solution.',
};

/**
 * Gives each method a round from the start. Whenever one fails at the best point so far, Levenberg-Marquardt goes on
 * from there while ‖F‖ falls. So the verdict on a failure is always its verdict, on the point that comes back.
 */
function inTurn(first: Method<Residuals>, ...others: Method<Residuals>[]): Schedule<Residuals> {
  return [
    fromStart(first),
    finish(BRISK),
    ...others.flatMap((method) => [fromStart(method), finish(BRISK, ({ valueRatio }) => valueRatio < 1)]),
    finish(SLOW, ({ verdict }) => verdict === CREEPING),
  ];
}

function fromStart(method: Method<Residuals>): Stage<Residuals> {
  return { method, from: 'start', budget: ROUND };
}

/** Rounds of Levenberg-Marquardt from the best point, while each leaves less than this fraction of ‖F‖. */
function finish(fraction: number, when?: Condition): Group<Residuals> {
  const method = defaultLevenbergMarquardt();
  const stages: Schedule<Residuals> = [
    { method, from: 'best', budget: ROUND, repeat: ({ valueRatio }) => valueRatio < fraction ** 2 },
    // The last digits of a singular root may come as slowly as the approach to a minimum that is no root.
    {
      method,
      from: 'current',
      budget: { steps: 0 },
      whenSpent: CREEPING,
      when: ({ verdict }) => verdict === OUT_OF_BUDGET,
    },
  ];
  return { when, stages };
}

const free = /* @__PURE__ */ once(() => inTurn(newtonDogleg(), lstr(), undampedNewton()));
const bounded = /* @__PURE__ */ once(() =>
  inTurn(strscne({ spectrum: 'failure' }), strscne({ scaled: false }), undampedNewton()),
);
const rectangular = /* @__PURE__ */ once(() => inTurn(defaultLevenbergMarquardt(), undampedNewton()));
/** A Jacobian that is not dense has one method. Its rounds end a run that creeps towards no root. */
const large = /* @__PURE__ */ once(() => inTurn(defaultLevenbergMarquardt()));

export const DEFAULT_ROOT: Strategy<Residuals> = {
  name: 'newtonDogleg',
  schedule({ m, n, bounds, form }) {
    if (form !== 'dense') return large();
    if (m !== n) return rectangular();
    return bounds ? bounded() : free();
  },
};
