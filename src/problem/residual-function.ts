/** Residuals from a user's vector function. */
import { requireAddressable } from '../../bindings/arena.js';
import { type Fields, readCount, readFunction } from '../api/input/checks.js';
import { describe } from '../api/input/describe.js';
import { COMMON_OPTIONS } from '../api/input/settings.js';
import { isSparseForm } from '../api/input/sparse.js';
import { copyVector, isArrayOfValues, requireArray } from '../api/input/vector.js';
import { Halt, type UserFunction } from '../run/monitor.js';
import type { Task } from '../run/task.js';
import type { Setting } from './evaluator.js';
import { JACOBIAN_OPTIONS, readDerivatives } from '../derivatives/jacobian/options.js';
import type { Method } from './method.js';
import { Residuals, type ResidualSource } from './residuals.js';
import { badStart, feasibleStart } from './start.js';

export const RESIDUAL_OPTIONS = [...COMMON_OPTIONS, ...JACOBIAN_OPTIONS, 'residualCount', 'lower', 'upper'];

/** Whatever the form of the Jacobian, the evaluator holds the residuals at four points. */
const LEAST_VECTORS = 4;

/**
 * Opens the evaluator of a user's vector function, which is called at the start to learn the number of residuals.
 * @param Kind - The class of the evaluator, for a problem that judges its points otherwise.
 */
export function* openResiduals(
  setting: Setting,
  name: string,
  callback: unknown,
  options: Fields,
  seeksRoot: boolean,
  method?: Method<Residuals>,
  Kind = Residuals,
): Task<Residuals> {
  const user: UserFunction = { name, counts: 'function', callback: readFunction(name, callback) };
  const derivatives = readDerivatives(options);
  const declared =
    options.residualCount === undefined ? undefined : readCount('residualCount', options.residualCount, 1);
  // `out` is made before the workspace is sized, so a count for which the Jacobian alone is too large is refused here.
  if (declared)
    requireAddressable(
      8 * declared * (LEAST_VECTORS + (derivatives || method?.derivatives ? 0 : setting.variables.count)),
    );
  const assumed = patternRows(options.jacobianPattern) || (seeksRoot ? setting.variables.count : 0);
  const source = yield* openSource(setting, user, declared, assumed);
  return new Kind(
    setting,
    source,
    derivatives ?? method?.derivatives?.(source.count, setting.variables.count),
    seeksRoot,
  );
}

/** The rows of a pattern that is plausible so far. It is checked in full against the function's first result. */
function patternRows(pattern: unknown): number {
  if (!isSparseForm(pattern)) return 0;
  requireArray('jacobianPattern.rowPointers', pattern.rowPointers);
  return Math.max(pattern.rowPointers.length - 1, 0);
}

/** @param assumed - The length of `out` in the first call, if the user `declared` none. */
function* openSource(
  setting: Setting,
  user: UserFunction,
  declared: number | undefined,
  assumed: number,
): Task<ResidualSource> {
  const { monitor, variables } = setting;
  const name = `${user.name}(x)`;
  // NaNs, so that an entry which the callback does not write cannot pass for a residual.
  let buffer = new Float64Array(declared ?? assumed).fill(NaN);
  const isUnwritten = (): boolean => buffer.every(Number.isNaN);

  let answer: unknown;
  try {
    answer = yield* monitor.call(user, variables.present(feasibleStart(setting)), buffer);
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
  const bad = atStart.findIndex((residual) => !Number.isFinite(residual));
  if (bad >= 0) {
    const hint = first === buffer && Number.isNaN(atStart[bad]) ? ', or was left unwritten' : '';
    throw badStart(
      setting,
      `${name}[${bad}] is ${atStart[bad]} at the start${hint}. Start where every residual is finite.`,
    );
  }
  const fillsOut = first === buffer;
  if (buffer.length !== atStart.length) buffer = new Float64Array(atStart.length);

  return {
    count: atStart.length,
    begin: (out) => out.values.set(atStart),
    request: (x) => monitor.request(user, variables.present(x.values), buffer.fill(NaN)),
    read(returned, out) {
      if (returned === undefined && !fillsOut && isUnwritten()) {
        throw new TypeError(`${user.name} returned nothing, though it returned its values at the start`);
      }
      const result = typeof returned === 'number' && buffer.length === 1 ? [returned] : returned;
      copyVector(name, result === undefined ? buffer : result, out.values);
    },
  };
}

/** Stands in for a function whose first answer a limit did not wait for, so that the run ends in the usual way. */
function unanswered(count: number, halt: Halt): ResidualSource {
  const end = (): never => {
    throw halt;
  };
  return { count, begin: end, request: end, read: end };
}
