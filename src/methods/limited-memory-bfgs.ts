import { MinimumTest } from '../convergence/minimum.js';
import { readCount, readFields } from '../input/checks.js';
import { sufficientDecrease } from '../parts/acceptance.js';
import { LimitedMemoryModel, QuasiNewtonDogleg } from '../parts/quasi-newton.js';
import { interpolatingRadius } from '../parts/radius.js';
import { windowedAverage } from '../parts/reference.js';
import { scaleByGradient } from '../parts/scaling.js';
import { TrustRegion } from '../trust-region/driver.js';
import type { MinimizeMethod } from './method.js';

export interface LimitedMemoryBfgsParameters {
  /** The number of steps that the model remembers. Default 10. */
  memory?: number;
}

/**
 * Dogleg steps on a limited-memory BFGS model, held against a nonmonotone average of recent values. It needs
 * gradients only, and memory in proportion to the number of variables.
 */
export function limitedMemoryBfgs(parameters: LimitedMemoryBfgsParameters = {}): MinimizeMethod {
  const name = 'limitedMemoryBfgs';
  const { memory = 10 } = readFields(name, parameters, ['memory'], 'parameter');
  const pairs = readCount('memory', memory, 1);
  return {
    name,
    solves: { minimize: true },
    create: (gateway) =>
      new TrustRegion(name, gateway, {
        scaling: scaleByGradient,
        model: (context) => new LimitedMemoryModel(context, pairs),
        step: (context, model) => new QuasiNewtonDogleg(context, model),
        reference: windowedAverage(),
        acceptance: sufficientDecrease(),
        radius: interpolatingRadius(() => 0.3 * Math.sqrt(gateway.n), { growth: 4 }),
        convergence: (context) => new MinimumTest(context, 0.1),
      }),
  };
}
