import type { FindRootMethod, LeastSquaresMethod } from '../problem/method.js';
import { FreeVariables } from '../problem/parameter-map.js';
import type { Residuals } from '../problem/residuals.js';
import { readCount, readListener, readNumber, readOptionalFunction } from '../api/input/checks.js';
import type { MatrixInput } from '../api/input/matrix.js';
import {
  choice,
  count,
  flag,
  fraction,
  number,
  positive,
  readParameters,
  share,
  withDefault,
} from '../api/input/parameters.js';
import { readVector, type VectorInput } from '../api/input/vector.js';
import { ImportanceEntrySampler, UniformEntrySampler } from '../solvers/randomized/entry-samplers.js';
import { RowSampler } from '../solvers/randomized/row-sampler.js';
import { Sample, type Sampler } from '../solvers/randomized/sample.js';
import { SampledDriver } from '../solvers/randomized/sampled-driver.js';
import { TermSampler } from '../solvers/randomized/term-sampler.js';
import { type Sampling, wholeSample } from '../solvers/randomized/whole-sample.js';
import { Random, readSeed } from '../run/random.js';
import type { Returned } from '../api/types/common.js';

/** Returns its part of the Jacobian, or writes it to `out`, which arrives as zeros. Promises need an async solver. */
export type SampleFunction<X, Drawn, Result> = (x: X, drawn: Drawn, out: Float64Array) => Returned<Result | void, true>;

/** `X` is a point as the solver's other callbacks get it. */
export interface SampledGaussNewtonParameters<X = Float64Array> {
  /** Chooses the samples. 0. */
  seed?: number;
  /** What is drawn. By default that of the callback, or else entries for a square system and rows for the rest. */
  sampling?: 'rows' | 'entries' | 'terms';
  /** Computes the rows of J with these ascending indices, as a matrix. */
  rows?: SampleFunction<X, Int32Array, MatrixInput | VectorInput>;
  /** Computes J[rows[k]][columns[k]] for each k. The positions are distinct, and come row by row. */
  entries?: SampleFunction<
    X,
    {
      /** The row of each entry. */
      rows: Int32Array;
      /** The column of each entry. */
      columns: Int32Array;
    },
    VectorInput
  >;
  /** For a J that is a sum of `termCount` matrices, computes the sum of those with these ascending indices. */
  terms?: SampleFunction<X, Int32Array, MatrixInput | VectorInput>;
  /** N. */
  termCount?: number;
  /** Whether the terms are symmetric, as those of a Hessian are, which allows a faster inner solve. False. */
  symmetric?: boolean;
  /** How entries are drawn. `'uniform'` if `entries` or `density` is given; `'importance'` reads all of J. */
  probabilities?: 'importance' | 'uniform';
  /** κ, the fraction of the entries in a uniform sample. 0.25. */
  density?: number;
  /** p_i, or numbers in proportion to them. Uniform by default. */
  rowProbabilities?: VectorInput;
  /** Whether the weight of a row is split between J and R, or falls on J alone as in (12). */
  rowWeights?: 'balanced' | 'published';
  /** α: the error of a sample may be α times the step length. 1, but 10 for rows that are not `scaled`. */
  accuracy?: number;
  /** δ, the chance that the error is more. 0.4. */
  failureProbability?: number;
  /** γ, which multiplies the number of rows. 1. */
  sizeFactor?: number;
  /** The least fraction of the rows, 0.01, or of the terms, ξ = 0.1. */
  leastShare?: number;
  /** m_max/m, the largest fraction of the rows while f keeps halving. 1. */
  largestShare?: number;
  /** Samples grow after this many trials that have not halved f. 5; the paper's never do, which is Infinity. */
  patience?: number;
  /** η, at which the inner solve ends. By default 0.1, or 0.001 for terms, and falling once J is exact. */
  stepTolerance?: number;
  /** λ, which adds ½λ‖s‖² to the model. By default 0, but for steps on the exact J that keep failing. */
  regularization?: number;
  /** c, the fraction of the slope that a step must achieve. 0.0001. */
  slopeShare?: number;
  /** τ, by which the step length shrinks. 0.5. */
  contraction?: number;
  /** t_max, which is also the first step length. 1. */
  largestStepLength?: number;
  /** Whether sample sizes and the inner solve see J with columns of unit norm. True. */
  scaled?: boolean;
  /** Sees each model that was drawn and solved. */
  onStep?: (step: { sampleSize: number; stepLength: number; innerIterations: number }) => void;
}

/** Their indices take 400 MB. */
const MOST_TERMS = 1e8;
const NAME = 'sampledGaussNewton';
const SAMPLINGS = ['rows', 'entries', 'terms'] as const;

const READERS = /* @__PURE__ */ (() => ({
  seed: readSeed,
  sampling: withDefault(undefined, choice(...SAMPLINGS)),
  rows: readOptionalFunction,
  entries: readOptionalFunction,
  terms: readOptionalFunction,
  termCount: count(0, 1, MOST_TERMS),
  symmetric: flag(false),
  probabilities: withDefault(undefined, choice('importance', 'uniform')),
  density: number(undefined, 'above 0 and at most 1', (value) => value > 0 && value <= 1),
  rowProbabilities: withDefault(undefined, readProbabilities),
  rowWeights: choice('balanced', 'published'),
  accuracy: positive(undefined),
  failureProbability: fraction(0.4),
  sizeFactor: positive(1),
  leastShare: share(undefined),
  largestShare: share(1),
  patience: withDefault(5, (name, input) => (input === Infinity ? Infinity : readCount(name, input, 1))),
  stepTolerance: number(undefined, 'at least 0 and below 1', (value) => value >= 0 && value < 1),
  regularization: number(undefined, 'a finite number from 0', (value) => value >= 0 && value < Infinity),
  slopeShare: fraction(1e-4),
  contraction: fraction(0.5),
  largestStepLength: positive(1),
  scaled: flag(true),
  onStep: readListener,
}))();

type Settings = { [Name in keyof typeof READERS]: ReturnType<(typeof READERS)[Name]> };

/** The parameters that mean nothing to the other samplings. */
const OWN_PARAMETERS = {
  rows: ['rows', 'rowProbabilities', 'rowWeights', 'sizeFactor', 'largestShare'],
  entries: ['entries', 'probabilities', 'density'],
  terms: ['terms', 'termCount', 'symmetric'],
} as const;

/**
 * Inexact Gauss-Newton on a random sample of the Jacobian's rows, entries or terms. A rejected step shortens the next
 * and enlarges its sample. Convergence is confirmed with the exact Jacobian.
 * Bellavia, Malaspina and Morini, "Inexact Gauss-Newton methods with matrix approximation by sampling for nonlinear
 * least-squares and systems".
 */
export function sampledGaussNewton<X = Float64Array>(
  parameters?: SampledGaussNewtonParameters<X>,
): LeastSquaresMethod & FindRootMethod {
  const settings = readParameters(NAME, parameters, READERS);
  const chosen = readSampling(parameters ?? {}, settings);
  const callback = chosen && settings[chosen];
  return {
    name: NAME,
    solves: { leastSquares: true, findRoot: true },
    ...(callback && { derivatives: (m: number, n: number) => wholeSample(chosen, callback, settings.termCount, m, n) }),
    defersDerivatives: true,
    create(evaluator: Residuals) {
      if (evaluator.bounds) throw new RangeError(`${NAME} cannot keep to bounds. Use levenbergMarquardt.`);
      if (callback && evaluator.variables instanceof FreeVariables) {
        throw new RangeError(
          `${chosen} of ${NAME} samples the derivatives by all parameters, and so cannot go with fixed`,
        );
      }
      if (settings.symmetric && evaluator.m !== evaluator.n) {
        throw new RangeError(
          `symmetric of ${NAME} needs a square Jacobian, but that is ${evaluator.m} × ${evaluator.n}`,
        );
      }
      const sampling = chosen ?? (evaluator.seeksRoot && evaluator.m === evaluator.n ? 'entries' : 'rows');
      const sample = new Sample(evaluator);
      const sampler = createSampler(sampling, sample, settings);
      if (sampler.needsJacobian) requireEntries(evaluator);
      const stepTolerance = settings.stepTolerance ?? (sampling === 'terms' ? 1e-3 : 0.1);
      return new SampledDriver(NAME, sample, sampler, {
        ...settings,
        stepTolerance,
        tightens: settings.stepTolerance === undefined,
      });
    },
  };
}

function requireEntries(evaluator: Residuals): void {
  if (evaluator.form === 'products') {
    throw new RangeError(
      `${NAME} needs the entries of the Jacobian for this sampling, and has only its products. Use levenbergMarquardt.`,
    );
  }
}

/** The sampling that the parameters ask for or imply, if any. */
function readSampling<X>(given: SampledGaussNewtonParameters<X>, settings: Settings): Sampling | undefined {
  let { sampling } = settings;
  for (const kind of SAMPLINGS) {
    const own = OWN_PARAMETERS[kind].find((name) => given[name] !== undefined);
    if (own && (sampling ??= kind) !== kind) {
      throw new TypeError(`${own} of ${NAME} is for sampling ${kind}, but other parameters ask for ${sampling}`);
    }
  }
  if (sampling === 'terms' && !(settings.terms && settings.termCount)) {
    throw new TypeError(`${NAME} needs both terms and termCount to sample terms`);
  }
  if (settings.probabilities === 'importance' && settings.density !== undefined) {
    throw new TypeError(`density of ${NAME} is for uniform probabilities, but probabilities is "importance"`);
  }
  return sampling;
}

function readProbabilities(name: string, input: unknown): Float64Array {
  const given = readVector(name, input);
  given.forEach((p, i) => readNumber(`${name}[${i}]`, p, 'a positive number', (value) => value > 0));
  const largest = given.reduce((most, p) => Math.max(most, p), 0);
  return given.map((p) => p / largest);
}

/** The defaults are the best choices of the paper's section 4. */
function createSampler(sampling: Sampling, sample: Sample, settings: Settings): Sampler {
  const { seed, scaled, entries, terms, density, probabilities } = settings;
  const random = new Random(seed);
  const sizes = {
    ...settings,
    accuracy: settings.accuracy ?? (sampling === 'rows' && !scaled ? 10 : 1),
    leastShare: settings.leastShare ?? (terms ? 0.1 : 0.01),
  };
  if (sampling === 'rows') return new RowSampler(sample, random, sizes);
  if (terms) return new TermSampler(sample, random, sizes, terms, settings.termCount);
  const isUniform = probabilities ? probabilities === 'uniform' : (entries ?? density) !== undefined;
  return isUniform
    ? new UniformEntrySampler(sample, random, density ?? 0.25, entries)
    : new ImportanceEntrySampler(sample, random, sizes);
}
