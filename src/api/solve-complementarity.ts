import { requireAddressable } from '../../bindings/arena.js';
import { wholeBinary } from '../../bindings/instance.js';
import { ComplementarityProblem } from '../problem/complementarity/complementarity.js';
import { FOR_LARGE_PROBLEMS } from '../solvers/complementarity/descents.js';
import { acceptingRecords, listingFormulas, lowerWithDefault, readPairs } from './complementarity-input.js';
import type { ComplementarityMethod } from '../solvers/complementarity/method.js';
import { readSetting, solve } from './front-door.js';
import { openVectorProblem } from './problems.js';
import type { Setting } from '../problem/setting.js';
import { readMethod } from '../problem/method.js';
import { Residuals } from '../problem/residuals.js';
import { fromFiniteStart } from '../problem/start.js';
import { type Fields, readFields } from './input/checks.js';
import { COMMON_OPTIONS } from './input/settings.js';
import { readStart } from './input/variables.js';
import type { VectorInput } from './input/vector.js';
import { DEFAULT_COMPLEMENTARITY } from '../strategy/default-complementarity.js';
import { runAsync, runSync, type Task } from '../run/task.js';
import type {
  Bound,
  CommonOptions,
  CommonResult,
  FormulaInput,
  Formulas,
  PerVariable,
  Point,
  ResidualOptions,
  Returned,
  Start,
} from './types/common.js';

export type { ComplementarityMethod };

/** It returns a value for each variable, or fills `out` in the order of the variables and returns nothing. */
export type ComplementarityFunction<S, Async extends boolean = false> = (
  x: Point<S>,
  out: Float64Array,
) => Returned<PerVariable<S> | number | void, Async>;

/** A formula for each variable: in their order, or under their names. */
export type ComplementarityFormulas<S> =
  Formulas<S> | (S extends VectorInput ? never : { readonly [Name in keyof S]: FormulaInput<S> });

/** The options of {@link solveComplementarity}. */
export interface ComplementarityOptions<S = VectorInput, Async extends boolean = false>
  extends CommonOptions<S, Async>, Pick<ResidualOptions<S, Async>, 'jacobian' | 'jacobianPattern'> {
  /** Default 0, also for the variables that a record leaves out. −∞ with no `upper` makes F_i = 0 an equation. */
  lower?: Bound<S>;
  /** Default ∞. Equal bounds fix a variable, and leave its F_i without a condition. */
  upper?: Bound<S>;
  /**
   * Selects the general form, in place of bounds: x is (v, s, z) with this many entries in s and in z, F gives as many
   * equations as v and s have entries, and s, z ≥ 0 with s_i·z_i = 0.
   */
  pairs?: number;
  /** `plip()` of `dogleg/methods`. By default it is followed by the equation solvers where it stalls. */
  method?: ComplementarityMethod;
}

/** What {@link solveComplementarity} returns. */
export interface ComplementarityResult<S = VectorInput> extends CommonResult {
  /** A solution, with held variables exactly on their bounds. Without `success`, the point of least residual. */
  x: Point<S>;
  /** F at x, in the order of the variables. */
  values: Float64Array;
  /** The Euclidean norm of median(x − upper, F, x − lower), or with `pairs` of F and min(s, z). */
  residualNorm: number;
}

/**
 * Finds lower ≤ x ≤ upper at which each F_i(x) is zero, or positive with x_i on its lower bound, or negative with x_i
 * on its upper bound.
 *
 * @param F - A function that returns a value per variable, or a formula for each.
 * @param start - An array, or a record that names the variables. Its sizes set their scale.
 * @example
 * solveComplementarity(([a, b]) => [2 * a + b - 4, a + 2 * b + 1], [1, 1]).x; // [2, 0]
 */
export function solveComplementarity<S extends Start<S>>(
  F: ComplementarityFunction<NoInfer<S>> | ComplementarityFormulas<NoInfer<S>>,
  start: S,
  options?: ComplementarityOptions<NoInfer<S>>,
): ComplementarityResult<S> {
  return runSync(solving(false, F, start, options));
}

/** {@link solveComplementarity} for callbacks that may return promises. It lets the event loop turn during a long run. */
export function solveComplementarityAsync<S extends Start<S>>(
  F: ComplementarityFunction<NoInfer<S>, true> | ComplementarityFormulas<NoInfer<S>>,
  start: S,
  options?: ComplementarityOptions<NoInfer<S>, true>,
): Promise<ComplementarityResult<S>> {
  return runAsync(solving(true, F, start, options));
}

const NAME = 'solveComplementarity';

function* solving<S>(isAsync: boolean, F: unknown, start: S, input: unknown = {}): Task<ComplementarityResult<S>> {
  const known = [...COMMON_OPTIONS, 'jacobian', 'jacobianPattern', 'lower', 'upper', 'pairs'];
  const options = readFields(`the options of ${NAME}`, input, known);
  const method = readMethod(options.method, NAME) as ComplementarityMethod | undefined;
  const variables = readStart(start);
  const pairs = readPairs(options, variables);
  requireMemory(variables.count, variables.count - pairs);
  const lower = lowerWithDefault(options, variables, pairs);
  const setting = readSetting(NAME, isAsync, start, { ...options, lower }, wholeBinary);
  try {
    return yield* fromFiniteStart(setting, (from) => solveFrom<S>(from, F, options, pairs, method));
  } finally {
    setting.workspace.release();
  }
}

/**
 * The solvers reserve their matrices only once they have a Jacobian, which takes long to compute at these sizes. So
 * their least need is checked first: the Jacobian, seven n × n matrices of the crossover, and two of the Newton system.
 */
function requireMemory(n: number, m: number): void {
  const advice = `${NAME} needs the Jacobian as a dense matrix, and ${m} × ${n} is too large for that. ${FOR_LARGE_PROBLEMS}`;
  requireAddressable(Float64Array.BYTES_PER_ELEMENT * (m * n + 7 * n * n + (n + m) * m), advice);
}

function* solveFrom<S>(
  setting: Setting,
  F: unknown,
  options: Fields,
  pairs: number,
  method: ComplementarityMethod | undefined,
): Task<ComplementarityResult<S>> {
  const { variables } = setting;
  const listed = listingFormulas(F, variables, pairs);
  const input = pairs ? listed : acceptingRecords(listed, variables);
  const sized = { ...options, residualCount: variables.count - pairs };
  // F need not depend on every variable, since each also has its bounds.
  const inner = yield* openVectorProblem(setting, { name: 'F', input, options: sized, seeksRoot: true }, false);
  const evaluator = new Residuals(setting, new ComplementarityProblem(setting, inner), true);
  const { point: best, common } = yield* solve(evaluator, method ?? DEFAULT_COMPLEMENTARITY, evaluator.survey);
  // A success reports the point that was verified, though another may have a smaller residual in the user's units.
  const point = common.success ? evaluator.current : best;
  return {
    x: variables.present(point.x.values) as Point<S>,
    values: point.outputs.values.slice(),
    residualNorm: evaluator.reportedValue(point),
    ...common,
  };
}
