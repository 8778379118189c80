import { coreBinary } from '../../bindings/instance.js';
import { openBlocks } from '../problem/constraints/blocks.js';
import { Constrained } from '../problem/constraints/constrained.js';
import type { Constraint, ConstraintFigures } from './types/constraints.js';
import { readSetting, solve } from './front-door.js';
import { readMinimization } from './problems.js';
import type { Setting } from '../problem/setting.js';
import { type Method, type Problem, type MinimizeMethod, readMethod } from '../problem/method.js';
import { Objective } from '../problem/objective.js';
import { fromFiniteStart } from '../problem/start.js';
import { type Fields, readFields } from './input/checks.js';
import type { MatrixInput } from './input/matrix.js';
import { COMMON_OPTIONS } from './input/settings.js';
import type { SparsePattern } from './input/sparse.js';
import type { VectorInput } from './input/vector.js';
import { defaultMinimize, defaultPenalty } from '../strategy/default-minimize.js';
import { runAsync, runSync, type Task } from '../run/task.js';
import type {
  BoundOptions,
  CommonOptions,
  CommonResult,
  FormulaInput,
  PerVariable,
  Point,
  Returned,
  Start,
} from './types/common.js';

/** The function to minimize. `gradient` is there to be filled only with the option `gradient: true`. */
export type ObjectiveFunction<S, Async extends boolean = false> = (
  x: Point<S>,
  gradient: Point<S>,
) => Returned<number, Async>;

/** The options of {@link minimize}. */
export interface MinimizeOptions<S = VectorInput, Async extends boolean = false>
  extends CommonOptions<S, Async>, BoundOptions<S> {
  /** Returns the gradient or fills `out`. `true` says that f fills its second argument. By default, differences. */
  gradient?: boolean | ((x: Point<S>, out: Point<S>) => Returned<PerVariable<S> | void, Async>);
  /**
   * Returns the whole symmetric matrix, dense or sparse, or fills `out`: row by row, or with the entries of
   * `hessianPattern` in their order.
   */
  hessian?: (x: Point<S>, out: Float64Array) => Returned<MatrixInput | VectorInput | void, Async>;
  /** Returns the Hessian times v, or fills `out`. */
  hessianProduct?: (x: Point<S>, v: Point<S>, out: Point<S>) => Returned<PerVariable<S> | void, Async>;
  /** Where the Hessian may be nonzero, in both triangles. Without `hessian`, a few gradients then give all of it. */
  hessianPattern?: SparsePattern;
  /** Limits on functions of x. Unlike bounds, they may be crossed on the way, and the start need not meet them. */
  constraints?: readonly Constraint<S, Async>[];
  /** From `dogleg/methods`. By default it is chosen by the derivatives, bounds and constraints that are given. */
  method?: MinimizeMethod;
}

/** Options whose type shows that there is a constraint, so that the result is known to have `multipliers`. */
export interface ConstrainedOptions<S = VectorInput, Async extends boolean = false> extends MinimizeOptions<S, Async> {
  /** At least one. */
  constraints: readonly [Constraint<S, Async>, ...Constraint<S, Async>[]];
}

/** What {@link minimize} returns. It has `violation` and `multipliers` where there are constraints. */
export interface MinimizeResult<S = VectorInput> extends CommonResult, Partial<ConstraintFigures> {
  /** A local minimum, in the form of the start. Without `success`, the best point that the run saw. */
  x: Point<S>;
  /** f at x. */
  value: number;
  /**
   * The largest entry in size of the gradient at x that no bound holds back; with constraints, of ∇f − Σ λ∇c. NaN if the
   * run was ended before that was known.
   */
  optimality: number;
}

const OPTIONS = [
  ...COMMON_OPTIONS,
  'gradient',
  'hessian',
  'hessianProduct',
  'hessianPattern',
  'lower',
  'upper',
  'constraints',
];

/** Finds a local minimum within constraints, with its `violation` and `multipliers`. */
export function minimize<S extends Start<S>>(
  f: ObjectiveFunction<NoInfer<S>> | FormulaInput<NoInfer<S>>,
  start: S,
  options: ConstrainedOptions<NoInfer<S>>,
): MinimizeResult<S> & ConstraintFigures;
/**
 * Finds a local minimum of a smooth function.
 *
 * @param f - A function that returns a number, or a formula.
 * @param start - An array, or a record that names the variables. Its sizes set their scale.
 * @example
 * minimize((x) => 100 * (x[1] - x[0] ** 2) ** 2 + (1 - x[0]) ** 2, [-1.2, 1]).x;
 * minimize('100 * (y - x^2)^2 + (1 - x)^2', { x: -1.2, y: 1 }).x.y;
 */
export function minimize<S extends Start<S>>(
  f: ObjectiveFunction<NoInfer<S>> | FormulaInput<NoInfer<S>>,
  start: S,
  options?: MinimizeOptions<NoInfer<S>>,
): MinimizeResult<S>;
export function minimize(f: unknown, start: unknown, options?: unknown): unknown {
  return runSync(minimization(false, f, start, options));
}

/** Finds a local minimum within constraints, with its `violation` and `multipliers`. */
export function minimizeAsync<S extends Start<S>>(
  f: ObjectiveFunction<NoInfer<S>, true> | FormulaInput<NoInfer<S>>,
  start: S,
  options: ConstrainedOptions<NoInfer<S>, true>,
): Promise<MinimizeResult<S> & ConstraintFigures>;
/** {@link minimize} for callbacks that may return promises. It lets the event loop turn during a long run. */
export function minimizeAsync<S extends Start<S>>(
  f: ObjectiveFunction<NoInfer<S>, true> | FormulaInput<NoInfer<S>>,
  start: S,
  options?: MinimizeOptions<NoInfer<S>, true>,
): Promise<MinimizeResult<S>>;
export function minimizeAsync(f: unknown, start: unknown, options?: unknown): Promise<unknown> {
  return runAsync(minimization(true, f, start, options));
}

function* minimization<S>(isAsync: boolean, f: unknown, start: S, input: unknown = {}): Task<MinimizeResult<S>> {
  const options = readFields('the options of minimize', input, OPTIONS);
  const method = readMethod<Objective | Constrained>(options.method, 'minimize');
  const setting = readSetting('minimize', isAsync, start, options, coreBinary, method?.inset);
  try {
    return yield* fromFiniteStart(setting, (from) => minimizeFrom<S>(from, f, options, method));
  } finally {
    setting.workspace.release();
  }
}

function* minimizeFrom<S>(
  setting: Setting,
  f: unknown,
  options: Fields,
  method: Method<Objective | Constrained> | undefined,
): Task<MinimizeResult<S>> {
  const problem = yield* open(setting, f, options);
  const isConstrained = problem instanceof Constrained;
  const needsForm = !isConstrained && problem.curvature.isFormUnknown && !method?.defersDerivatives;
  const survey = needsForm ? () => problem.curvature.learnForm() : undefined;
  const { point, common } = yield* isConstrained
    ? solve(problem, method ?? (defaultPenalty() as Method<Problem>))
    : solve(problem, method ?? defaultMinimize(problem), survey);
  const x = setting.variables.present(point.x.values) as Point<S>;
  const figures = isConstrained ? yield* problem.figures(point) : { optimality: point.optimality };
  return { x, value: point.value, ...figures, ...common };
}

function* open(setting: Setting, f: unknown, options: Fields): Task<Objective | Constrained> {
  const { problem, constraints } = readMinimization(setting, f, options);
  const method = options.method as MinimizeMethod | undefined;
  if (constraints.length === 0 && !method?.takesConstraints) return new Objective(setting, problem);
  if (method && !method.takesConstraints) {
    throw new RangeError(`${method.name} cannot keep to constraints. Use nonmonotonePenalty.`);
  }
  const blocks = yield* openBlocks(setting, constraints);
  return new Constrained(new Objective(setting, problem), blocks);
}
