// A method that no paper has: one paper's filter, another's radius rule, and a rescue written here.
import { minimize } from 'dogleg';
import { averagedRadius, bfgs, gradientFilter, type RescuePart, trustRegion } from 'dogleg/methods';

/** Tries a quarter of a rejected step before the model is solved again. */
const tryQuarter: RescuePart = (context) => ({
  *rescue({ step, reference }, out) {
    out.setScaled(0.25, step);
    return (yield* context.valueAt(out)) < reference;
  },
});

const method = trustRegion({
  name: 'filterAveraged',
  model: bfgs(),
  acceptance: gradientFilter(),
  radius: averagedRadius(),
  rescue: tryQuarter,
});

const result = minimize(([x, y]) => 100 * (y - x ** 2) ** 2 + (1 - x) ** 2, [-1.2, 1], {
  gradient: ([x, y]) => [-400 * x * (y - x ** 2) - 2 * (1 - x), 200 * (y - x ** 2)],
  method,
});

console.log(`${result.method}: ${result.status} at (${result.x.join(', ')}) after ${result.iterations} steps`);
if (!result.success) process.exitCode = 1;
