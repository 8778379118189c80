import type { MinimizeMethod } from '../problem/method.js';
import { count, readParameters, withDefault } from '../api/input/parameters.js';
import { limitedMemory } from '../solvers/trust-region/models/quasi-newton.js';
import { interpolatingRadius } from '../solvers/trust-region/radii/classical.js';
import { windowedAverage } from '../solvers/trust-region/references/windowed-average.js';
import { shortenedNewton } from '../solvers/trust-region/steps/shortened-newton.js';
import type { ModelPart, RadiusPart, ReferencePart } from '../solvers/trust-region/parts.js';
import { trustRegion } from './trust-region.js';

/** The parameters of {@link limitedMemoryBfgs}. */
export interface LimitedMemoryBfgsParameters {
  /**
   * The number of steps that the model remembers. By default up to 30, or 10 beyond 10,000 variables, and fewer where
   * the curvature changes.
   */
  memory?: number;
}

/** Beyond this many variables, a long memory costs more in arithmetic than it saves in evaluations. */
const LARGE = 10_000;
/** Within bounds a step takes several products with the model, so that this size is as large. */
const LARGE_WITHIN_BOUNDS = 1000;
/** Beyond this many, the same holds for pairs that are outdated. */
const SMALL = 200;

/**
 * Steps towards the minimizer of a limited-memory BFGS model, held against a nonmonotone average of recent values.
 * It needs gradients only, and memory in proportion to the number of variables.
 */
export function limitedMemoryBfgs(parameters?: LimitedMemoryBfgsParameters): MinimizeMethod {
  const name = 'limitedMemoryBfgs';
  const { memory } = readParameters(name, parameters, { memory: withDefault(undefined, count(NaN, 1)) });
  return trustRegion({ name, ...quasiNewtonParts(LARGE, memory), step: shortenedNewton() });
}

/** @internal The parts that go with any step. */
export function quasiNewtonParts(
  largeSize = LARGE_WITHIN_BOUNDS,
  memory?: number,
): { model: ModelPart; reference: ReferencePart; radius: RadiusPart } {
  const [small, middling, large] = [
    { memory: 30, leastMemory: 8 },
    { memory: 30, leastMemory: 5 },
    { memory: 10, leastMemory: 5 },
  ].map((sizes) => limitedMemory(memory ? { memory } : sizes));
  return {
    model: (context) => (context.n <= SMALL ? small : context.n <= largeSize ? middling : large)(context),
    reference: windowedAverage(),
    radius: interpolatingRadius({ growth: 4 }),
  };
}
