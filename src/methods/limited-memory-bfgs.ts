import { dogleg } from '../parts/dogleg.js';
import { count, readParameters } from '../parts/parameters.js';
import { limitedMemory } from '../parts/quasi-newton.js';
import { interpolatingRadius } from '../parts/radius.js';
import { windowedAverage } from '../parts/windowed-average.js';
import type { MinimizeMethod } from './method.js';
import { trustRegion } from './trust-region.js';

export interface LimitedMemoryBfgsParameters {
  /** The number of steps that the model remembers. Default 10. */
  memory?: number;
}

/**
 * Dogleg steps on a limited-memory BFGS model, held against a nonmonotone average of recent values. It needs
 * gradients only, and memory in proportion to the number of variables.
 */
export function limitedMemoryBfgs(parameters?: LimitedMemoryBfgsParameters): MinimizeMethod {
  const name = 'limitedMemoryBfgs';
  const { memory } = readParameters(name, parameters, { memory: count(10, 1) });
  return trustRegion({
    name,
    model: limitedMemory({ memory }),
    step: dogleg(),
    reference: windowedAverage(),
    radius: interpolatingRadius({ growth: 4 }),
  });
}
