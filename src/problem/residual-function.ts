/** The problem that a user's vector function and its Jacobian make. */
import { requireAddressable } from '../../bindings/arena.js';
import { type Fields, readCount, readFunction } from '../api/input/checks.js';
import { describe } from '../api/input/describe.js';
import { COMMON_OPTIONS } from '../api/input/settings.js';
import { isSparseForm } from '../api/input/sparse.js';
import { copyVector, indexOfNonFinite, isArrayOfValues, requireArray } from '../api/input/vector.js';
import { Halt, type UserFunction } from '../run/monitor.js';
import type { Task } from '../run/task.js';
import type { Setting } from './setting.js';
import { DENSE_DIFFERENCES } from '../derivatives/jacobian/dense.js';
import type { Derivatives } from '../derivatives/jacobian/form.js';
import { JACOBIAN_OPTIONS, readDerivatives } from '../derivatives/jacobian/options.js';
import type { VectorProblem } from './problem.js';
import { badStart, feasibleStart } from './start.js';

export const RESIDUAL_OPTIONS = [...COMMON_OPTIONS, ...JACOBIAN_OPTIONS, 'residualCount', 'lower', 'upper'];

/** Whatever the form of the Jacobian, the evaluator holds the residuals at four points. */
const LEAST_VECTORS = 4;

/** A vector function as a front door receives it. */
export interface GivenResiduals {
  /** What messages call it. */
  readonly name: string;
  readonly input: unknown;
  readonly options: Fields;
  readonly seeksRoot: boolean;
  /** The method may say where the m × n Jacobian comes from if no option does. */
  readonly method?: { derivatives?(m: number, n: number): Derivatives | undefined } | undefined;
}

/** The part of a problem that gives its values. */
type Values = Pick<VectorProblem, 'count' | 'begin' | 'request' | 'receive'>;

/** The function is called at the start, to learn the number of residuals. */
export function* openUserResiduals(setting: Setting, given: GivenResiduals): Task<VectorProblem> {
  const { name, input, options, seeksRoot, method } = given;
  const user: UserFunction = { name, counts: 'function', callback: readFunction(name, input) };
  const derivatives = readDerivatives(options);
  const declared = readResidualCount(options);
  // `out` is made before the workspace is sized, so a count for which the Jacobian alone is too large is refused here.
  if (declared)
    requireAddressable(
      8 * declared * (LEAST_VECTORS + (derivatives || method?.derivatives ? 0 : setting.variables.count)),
    );
  const assumed = patternRows(options.jacobianPattern) || (seeksRoot ? setting.variables.count : 0);
  const values = yield* openValues(setting, user, declared, assumed);
  const chosen = derivatives ?? unsuppliedDerivatives(given, values.count, setting.variables.count);
  return Object.assign(values, { isExact: false, derivatives: chosen });
}

export function readResidualCount({ residualCount }: Fields): number | undefined {
  return residualCount === undefined ? undefined : readCount('residualCount', residualCount, 1);
}

/** Where the m × n Jacobian of a function comes from if the function has none. */
export function unsuppliedDerivatives({ method }: GivenResiduals, m: number, n: number): Derivatives {
  return method?.derivatives?.(m, n) ?? DENSE_DIFFERENCES;
}

/** @param mayBeUnwritten - Whether the values came in `out`, which holds NaN until the function writes to it. */
export function requireFiniteResiduals(
  setting: Setting,
  name: string,
  values: Float64Array,
  mayBeUnwritten = false,
): void {
  const bad = indexOfNonFinite(values);
  if (bad < 0) return;
  const hint = mayBeUnwritten && Number.isNaN(values[bad]) ? ', or was left unwritten' : '';
  throw badStart(
    setting,
    `${name}[${bad}] is ${values[bad]} at the start${hint}. Start where every residual is finite.`,
  );
}

/** The rows of a pattern that is plausible so far. It is checked in full against the function's first result. */
function patternRows(pattern: unknown): number {
  if (!isSparseForm(pattern)) return 0;
  requireArray('jacobianPattern.rowPointers', pattern.rowPointers);
  return Math.max(pattern.rowPointers.length - 1, 0);
}

/** @param assumed - The length of `out` in the first call, if the user `declared` none. */
function* openValues(
  setting: Setting,
  user: UserFunction,
  declared: number | undefined,
  assumed: number,
): Task<Values> {
  const { monitor, variables } = setting;
  const name = `${user.name}(x)`;
  // NaNs, so that an entry which the callback does not write cannot pass for a residual.
  let buffer = new Float64Array(declared ?? assumed).fill(NaN);
  const isUnwritten = (): boolean => buffer.every(Number.isNaN);

  let answer: unknown;
  try {
    answer = yield* monitor.call(user, variables.toArgument(feasibleStart(setting)), buffer);
  } catch (error) {
    if (error instanceof Halt) return unanswered(buffer.length || 1, error);
    throw error;
  }
  // A number that comes with writes to a longer `out` is only the value of an arrow function's last assignment.
  const isSingle = typeof answer === 'number' && (buffer.length <= 1 || (!declared && isUnwritten()));
  const first = answer === undefined ? buffer : isSingle ? [answer] : answer;
  if (!isArrayOfValues(first))
    throw new TypeError(`${user.name} must return an array, but returned ${describe(first)}`);
  if (first.length === 0) {
    if (first !== buffer) throw new RangeError(`${user.name} must return at least one residual, but returned none`);
    throw new TypeError(`${user.name} returned nothing. Return the residuals, or give residualCount and fill \`out\`.`);
  }
  requireArray(name, first, declared);
  const atStart = new Float64Array(declared ?? first.length);
  copyVector(name, first, atStart);
  const fillsOut = first === buffer;
  requireFiniteResiduals(setting, name, atStart, fillsOut);
  if (buffer.length !== atStart.length) buffer = new Float64Array(atStart.length);

  return {
    count: atStart.length,
    begin: ({ plain }) => plain.values.set(atStart),
    request: ({ x }) => monitor.request(user, variables.toArgument(x.values), buffer.fill(NaN)),
    receive({ plain }, returned) {
      if (returned === undefined && !fillsOut && isUnwritten()) {
        throw new TypeError(`${user.name} returned nothing, though it returned its values at the start`);
      }
      const result = typeof returned === 'number' && buffer.length === 1 ? [returned] : returned;
      copyVector(name, result === undefined ? buffer : result, plain.values);
    },
  };
}

/** Stands in for a function whose first answer a limit did not wait for, so that the run ends in the usual way. */
function unanswered(count: number, halt: Halt): Values {
  const end = (): never => {
    throw halt;
  };
  return { count, begin: end, request: end, receive: end };
}
