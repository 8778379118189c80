import { minimize } from '../../../../src/index.js';
import { exactHessian, trustRegion } from '../../../../src/methods.js';
import { perform } from '../../../../src/run/task.js';
import { apply, dot } from '../../../bindings/steps/support.js';

/**
 * What a step part gives for each radius in turn on the model gᵀs + ½sᵀBs: its report, its step, and the number of
 * products so far.
 */
export function probeStep(part, b, g, radii) {
  const answers = [];
  let products = 0;
  const step = (context, model) => {
    const built = part(context, model);
    return {
      prepare: () => built.prepare(),
      *solve(radius, out) {
        for (const probed of answers.length > 0 ? [] : radii) {
          const report = yield* perform(built.solve(probed, out));
          answers.push({ ...report, step: Array.from(out.values), products });
        }
        return yield* perform(built.solve(radius, out));
      },
    };
  };
  minimize((x) => dot(g, x) + dot(x, apply(b, x)) / 2, new Float64Array(g.length), {
    gradient: (x) => apply(b, x).map((entry, i) => entry + g[i]),
    hessianProduct: (x, v) => (products++, apply(b, v)),
    method: trustRegion({ model: exactHessian(), step, scaled: false }),
    maxIterations: 1,
  });
  return answers;
}
