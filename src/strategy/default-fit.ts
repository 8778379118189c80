/**
 * The default of `leastSquares` and `curveFit`: Levenberg-Marquardt, which hands over to the structured secant method
 * whenever it crawls, and starts again from beyond infinity if it has run off. A run that does neither is that of
 * `levenbergMarquardt`, step for step.
 */
import { defaultLevenbergMarquardt, levenbergMarquardtParts } from '../methods/levenberg-marquardt.js';
import { once } from '../methods/once.js';
import { structuredSecant } from '../methods/structured-secant.js';
import type { Method } from '../problem/method.js';
import type { Residuals } from '../problem/residuals.js';
import { TrustRegion } from '../solvers/trust-region/driver.js';
import { CRAWLING, watchedForCrawl } from '../solvers/trust-region/residuals/crawl.js';
import { Trail } from '../solvers/trust-region/residuals/trail.js';
import { alone, type Condition, type Schedule, type Strategy } from './schedule.js';

const NAME = 'levenbergMarquardt';

/** The secant method hands back after so many steps. It needs about one per variable to learn the curvature. */
const secantSteps = (n: number): number => 50 + 2 * n;
/** The budget of a start from beyond infinity, within which it must get below the best point. */
const DETOUR = { steps: 100 };

const watchedParts = /* @__PURE__ */ once(() => watchedForCrawl(levenbergMarquardtParts()));
/** It starts near a minimum, where letting f rise or the radius return to ‖r‖ only wastes trials. */
const secant = /* @__PURE__ */ once(() => structuredSecant({ memory: 0, rule: 'classical' }));

const isCrawling: Condition = ({ verdict }) => verdict === CRAWLING;

function dense(evaluator: Residuals): Schedule<Residuals> {
  const trail = new Trail(evaluator);
  const parts = { ...watchedParts(), onMove: () => trail.record() };
  const untilCrawl: Method<Residuals> = { name: NAME, create: () => new TrustRegion(NAME, evaluator, parts) };
  const plain = defaultLevenbergMarquardt();
  return [
    { method: untilCrawl, from: 'current' },
    {
      when: isCrawling,
      repeat: isCrawling,
      stages: [
        { method: secant(), from: 'best', budget: { steps: secantSteps(evaluator.n) } },
        { method: untilCrawl, from: 'best' },
      ],
    },
    { method: plain, from: () => trail.beyondInfinity(), budget: DETOUR, mustOvertake: true },
    { method: plain, from: 'best', when: ({ valueRatio }) => valueRatio < 1 },
  ];
}

export const DEFAULT_FIT: Strategy<Residuals> = {
  name: NAME,
  schedule: (evaluator) => (evaluator.form === 'dense' ? dense(evaluator) : alone(defaultLevenbergMarquardt())),
};
