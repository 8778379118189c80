import { dogleg } from '../parts/steps/dogleg.js';
import { count, readParameters, withDefault } from '../parts/parameters.js';
import { limitedMemory } from '../parts/models/quasi-newton.js';
import { interpolatingRadius } from '../parts/radii/classical.js';
import { windowedAverage } from '../parts/references/windowed-average.js';
import type { ModelPart, RadiusPart, ReferencePart } from '../trust-region/parts.js';
import type { MinimizeMethod } from './method.js';
import { trustRegion } from './trust-region.js';

/** The parameters of {@link limitedMemoryBfgs}. */
export interface LimitedMemoryBfgsParameters {
  /** The number of steps that the model remembers. Default 30, and 10 beyond 10,000 variables. */
  memory?: number;
}

/** Beyond this many variables, a long memory costs more in arithmetic than it saves in evaluations. */
const LARGE = 10_000;

/**
 * Dogleg steps on a limited-memory BFGS model, held against a nonmonotone average of recent values. It needs
 * gradients only, and memory in proportion to the number of variables.
 */
export function limitedMemoryBfgs(parameters?: LimitedMemoryBfgsParameters): MinimizeMethod {
  const name = 'limitedMemoryBfgs';
  const { memory } = readParameters(name, parameters, { memory: withDefault(undefined, count(NaN, 1)) });
  return trustRegion({ name, ...quasiNewtonParts(memory), step: dogleg() });
}

/** @internal The parts that go with any step. */
export function quasiNewtonParts(memory?: number): { model: ModelPart; reference: ReferencePart; radius: RadiusPart } {
  return {
    model: (context) => limitedMemory({ memory: memory ?? (context.n <= LARGE ? 30 : 10) })(context),
    reference: windowedAverage(),
    radius: interpolatingRadius({ growth: 4 }),
  };
}
