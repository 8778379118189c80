// Takes a model through given steps inside a real run, so that it has a true context.
import { minimize } from '../../../../src/index.js';
import { trustRegion } from '../../../../src/methods/trust-region.js';

/** ½Σ d_i·x_i². */
export const diagonalQuadratic = (diagonal, start = diagonal.map(() => 1)) => ({
  start,
  value: (x) => diagonal.reduce((sum, d, i) => sum + (d * x[i] ** 2) / 2, 0),
  gradient: (x) => diagonal.map((d, i) => d * x[i]),
});

/** The columns of a model's B, or of its inverse. */
export function columnsOf(model, [v, out], operation = 'multiply') {
  return Array.from(v.values, (_, j) => {
    v.fill(0);
    v.values[j] = 1;
    model[operation](v, out);
    return Array.from(out.values);
  });
}

/** What `read(model, vectors)` gives after the last step, and the calls beyond the one of f and of g at each point. */
export function afterSteps(part, problem, steps, read = columnsOf) {
  const controller = new AbortController();
  const calls = { f: 0, g: 0 };
  let outcome;
  const step = (context, model) => {
    const vectors = [context.vector(), context.vector()];
    let taken = 0;
    return {
      solve(_, out) {
        if (taken === steps.length) {
          const extra = problem.gradient ? { f: calls.f - taken - 1, g: calls.g - taken - 1 } : undefined;
          outcome = { seen: read(model, vectors), extra };
          controller.abort();
        }
        out.values.set(steps[taken++ % steps.length]);
        return { length: out.norm(), predictedDecrease: 1, onBoundary: false, negativeCurvature: false, multiplier: 0 };
      },
    };
  };
  minimize((x) => (calls.f++, problem.value(x)), problem.start, {
    gradient: problem.gradient && ((x) => (calls.g++, problem.gradient(x))),
    method: trustRegion({ model: part, step, acceptance: () => ({ accepts: () => true }), scaled: false }),
    signal: controller.signal,
  });
  return outcome;
}
