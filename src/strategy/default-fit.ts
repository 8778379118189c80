import type { Method, Solver } from '../problem/method.js';
import type { Residuals } from '../problem/residuals.js';
import { CrawlWatch } from '../solvers/trust-region/residuals/crawl.js';
import { NO_PROGRESS, type Outcome } from '../run/outcome.js';
import type { Task } from '../run/task.js';
import { TrustRegion } from '../solvers/trust-region/driver.js';
import { defaultLevenbergMarquardt, levenbergMarquardtParts } from '../methods/levenberg-marquardt.js';
import { once } from '../methods/once.js';
import { structuredSecant } from '../methods/structured-secant.js';

/** The secant method hands back after so many steps. It needs about one per variable to learn the curvature. */
const SECANT_STEPS = { least: 50, perVariable: 2 };

const firstParts = /* @__PURE__ */ once(levenbergMarquardtParts);
/** It starts near a minimum, where letting f rise or the radius return to ‖r‖ only wastes trials. */
const finisher = /* @__PURE__ */ once(() => structuredSecant({ memory: 0, rule: 'classical' }));

/**
 * What `leastSquares` and `curveFit` run without a `method`: Levenberg-Marquardt, which hands over to the structured
 * secant method whenever it crawls. A run that never does is that of `levenbergMarquardt`, step for step.
 */
export const defaultFit = /* @__PURE__ */ once((): Method<Residuals> => {
  const plain = defaultLevenbergMarquardt();
  return {
    name: plain.name,
    create: (evaluator) =>
      evaluator.form === 'dense' ? new SecantWhenCrawling(plain.name, evaluator) : plain.create(evaluator),
  };
});

class SecantWhenCrawling implements Solver {
  private readonly watch = new CrawlWatch();
  private readonly first: Solver;
  private second: Solver | undefined;

  constructor(
    public name: string,
    private readonly evaluator: Residuals,
  ) {
    const [parts, { watch }] = [firstParts(), this];
    const divergence = (): Outcome | undefined => (watch.isCrawling ? NO_PROGRESS : undefined);
    this.first = new TrustRegion(name, evaluator, {
      ...parts,
      correction: (frame, model) => watch.around(parts.correction?.(frame, model)),
      convergence: (frame, model) => Object.assign(parts.convergence(frame, model), { divergence }),
    });
  }

  *run(): Task<Outcome> {
    const { evaluator, watch, first } = this;
    for (;;) {
      const outcome = yield* first.run();
      if (!watch.isCrawling) return outcome;
      watch.reset();
      const second = (this.second ??= finisher().create(evaluator));
      this.name = `${first.name}+${second.name}`;
      const ending = yield* second.attempt(SECANT_STEPS.least + SECANT_STEPS.perVariable * evaluator.n);
      if (ending.status !== 'stalled') return ending;
      yield* evaluator.returnToBest();
    }
  }

  attempt(steps: number): Task<Outcome> {
    return this.first.attempt(steps);
  }
}
