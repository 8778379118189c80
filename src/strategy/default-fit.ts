/**
 * The default of `leastSquares` and `curveFit`: Levenberg-Marquardt, which hands over to the structured secant method
 * whenever it crawls. A run that never does is that of `levenbergMarquardt`, step for step.
 */
import { defaultLevenbergMarquardt, levenbergMarquardtParts } from '../methods/levenberg-marquardt.js';
import { once } from '../methods/once.js';
import { structuredSecant } from '../methods/structured-secant.js';
import type { Method } from '../problem/method.js';
import type { Residuals } from '../problem/residuals.js';
import { TrustRegion } from '../solvers/trust-region/driver.js';
import { CRAWLING, watchedForCrawl } from '../solvers/trust-region/residuals/crawl.js';
import { alone, type Condition, type Schedule, type Strategy } from './schedule.js';

const NAME = 'levenbergMarquardt';

/** The secant method hands back after so many steps. It needs about one per variable to learn the curvature. */
const secantSteps = (n: number): number => 50 + 2 * n;

const untilCrawl = /* @__PURE__ */ once((): Method<Residuals> => {
  const parts = watchedForCrawl(levenbergMarquardtParts());
  return { name: NAME, create: (evaluator) => new TrustRegion(NAME, evaluator, parts) };
});
/** It starts near a minimum, where letting f rise or the radius return to ‖r‖ only wastes trials. */
const secant = /* @__PURE__ */ once(() => structuredSecant({ memory: 0, rule: 'classical' }));

const isCrawling: Condition = ({ verdict }) => verdict === CRAWLING;

function dense(n: number): Schedule<Residuals> {
  return [
    { method: untilCrawl(), from: 'current' },
    {
      when: isCrawling,
      repeat: isCrawling,
      stages: [
        { method: secant(), from: 'best', budget: { steps: secantSteps(n) } },
        { method: untilCrawl(), from: 'best' },
      ],
    },
  ];
}

export const DEFAULT_FIT: Strategy<Residuals> = {
  name: NAME,
  schedule: ({ form, n }) => (form === 'dense' ? dense(n) : alone(defaultLevenbergMarquardt())),
};
