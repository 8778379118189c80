import { wholeBinary } from '../../bindings/instance.js';
import { gradientClaim, jacobianClaim, setUnit } from '../derivatives/check/claims.js';
import { type Claim, Comparison, describeEntry, type Entry } from '../derivatives/check/comparison.js';
import { readSetting } from './front-door.js';
import { CENTRAL_STEP } from '../derivatives/differences/differences.js';
import type { Evaluator } from '../problem/evaluator.js';
import type { Setting } from '../problem/setting.js';
import { JACOBIAN_OPTIONS } from '../derivatives/jacobian/options.js';
import { explainCoercion } from '../problem/coercion.js';
import { Objective } from '../problem/objective.js';
import { OBJECTIVE_DERIVATIVES, UserObjective } from '../problem/objective-function.js';
import { openUserResiduals } from '../problem/residual-function.js';
import { Residuals } from '../problem/residuals.js';
import { type Fields, readFields } from './input/checks.js';
import { readStart } from './input/variables.js';
import type { VectorInput } from './input/vector.js';
import type { MinimizeOptions, ObjectiveFunction } from './minimize.js';
import { optional, runSync, type Task } from '../run/task.js';
import type { BoundOptions, ResidualFunction, ResidualOptions, Start } from './types/common.js';

/** What {@link checkDerivatives} takes beside the derivatives. */
export interface CheckDerivativesOptions<S = VectorInput> extends BoundOptions<S> {
  /** The relative error allowed in an entry, beyond the uncertainty of its estimate. Default 1e-6. */
  tolerance?: number;
}

/** The derivatives of a scalar function, as `minimize` takes them. */
export type ObjectiveCheckOptions<S = VectorInput> = CheckDerivativesOptions<S> &
  Pick<MinimizeOptions<S>, 'gradient' | 'hessian' | 'hessianProduct' | 'hessianPattern'>;

/** The derivatives of a vector function, as `leastSquares` and `findRoot` take them. */
export type ResidualCheckOptions<S = VectorInput> = CheckDerivativesOptions<S> &
  Pick<
    ResidualOptions<S>,
    'jacobian' | 'jacobianPattern' | 'jacobianProduct' | 'jacobianTransposeProduct' | 'residualCount'
  >;

/** The entry of one derivative that is furthest from its estimate, for the gap that it is allowed. */
export interface WorstEntry {
  /** Whether this entry, and so every other, agrees with its estimate. */
  agrees: boolean;
  /** The residual, or the row of the Hessian. It is 0 for a gradient. */
  row: number;
  /** The variable, in the order of the point. */
  column: number;
  /** The entry as your function gives it. */
  supplied: number;
  /** The entry as differences give it. */
  estimated: number;
  /** How far the estimate itself may be off. A smaller error in the entry cannot be seen. */
  uncertainty: number;
}

/** The options whose derivatives are checked. */
export type DerivativeName = 'gradient' | 'hessian' | 'hessianProduct' | 'jacobian' | 'jacobianProduct';

/** It has the worst entry of each derivative that was given, under the name of its option. */
export interface CheckDerivativesResult extends Partial<Record<DerivativeName, WorstEntry>> {
  /** Whether entries were compared, and all of them agree. */
  agrees: boolean;
  /** A sentence that names the worst entry that disagrees, or says that none does. */
  message: string;
  /** The variables that could not be moved: the bounds fix them, or the function is not finite on either side. */
  unchecked: number[];
}

interface Finding {
  readonly name: DerivativeName;
  readonly comparison: Comparison;
  readonly label: (entry: Entry) => string;
}

type Check = (setting: Setting, f: unknown, options: Fields) => Task<Finding[]>;

const SECOND_DERIVATIVES = ['hessian', 'hessianProduct'] as const;
const VECTOR_OPTIONS = [...JACOBIAN_OPTIONS, 'residualCount'];
/** Differences of fourth order have some ten right digits, and a slip in a formula seldom leaves six. */
const TOLERANCE = 1e-6;

/**
 * Compares supplied derivatives with differences at a point, which is first moved within the bounds.
 *
 * @example
 * checkDerivatives((x) => x[0] ** 3, [2], { gradient: (x) => [2 * x[0] ** 2] }).message;
 * // 'gradient[0] is 8, but differences give 12.'
 */
export function checkDerivatives<S extends Start<S>>(
  f: ObjectiveFunction<NoInfer<S>>,
  point: S,
  options: ObjectiveCheckOptions<NoInfer<S>>,
): CheckDerivativesResult;
export function checkDerivatives<S extends Start<S>>(
  f: ResidualFunction<NoInfer<S>>,
  point: S,
  options: ResidualCheckOptions<NoInfer<S>>,
): CheckDerivativesResult;
export function checkDerivatives(f: unknown, point: unknown, input: unknown = {}): CheckDerivativesResult {
  const known = [...OBJECTIVE_DERIVATIVES, ...VECTOR_OPTIONS, 'lower', 'upper', 'tolerance'];
  const options = readFields('the options of checkDerivatives', input, known);
  readStart(point, 'point');
  const { tolerance = TOLERANCE } = options;
  // The Hessian goes first, so that one that is too large is refused before the n differences of the gradient.
  const findings = chooseChecks(options)
    .reverse()
    .flatMap((check) => {
      const setting = readSetting('checkDerivatives', false, point, { ...options, tolerance }, wholeBinary);
      try {
        return runSync(explainCoercion(setting, (from) => check(from, f, options)));
      } finally {
        setting.workspace.release();
      }
    });
  return report(findings.reverse());
}

function chooseChecks(options: Fields): Check[] {
  const isGiven = (name: string): boolean => options[name] !== undefined && options[name] !== false;
  const [scalar, vector] = [OBJECTIVE_DERIVATIVES.find(isGiven), VECTOR_OPTIONS.find(isGiven)];
  if (scalar && vector) {
    throw new TypeError(`${scalar} belongs to a scalar function and ${vector} to a vector function. Give one kind.`);
  }
  if (['jacobian', 'jacobianProduct', 'jacobianTransposeProduct'].some(isGiven)) return [checkJacobian];
  const checks = SECOND_DERIVATIVES.filter(isGiven).map(hessianCheck);
  if (isGiven('gradient')) checks.unshift(checkGradient);
  if (checks.length > 0) return checks;
  throw new TypeError('checkDerivatives needs a derivative to check: gradient, hessian, hessianProduct or jacobian');
}

function* compare(
  evaluator: Evaluator,
  name: DerivativeName,
  claim: Claim & Partial<Pick<Finding, 'label'>>,
): Task<Finding> {
  const comparison = new Comparison(evaluator.tolerance);
  yield* comparison.run(evaluator, claim, evaluator.variables.start.keys());
  return { name, comparison, label: claim.label ?? (({ row, column }) => `${name}[${row}][${column}]`) };
}

/** Opens an evaluator that knows at most one form of the second derivatives, so that it must use that one. */
function* openObjective(setting: Setting, f: unknown, options: Fields, second?: DerivativeName): Task<Objective> {
  const { gradient, hessianPattern } = options;
  const known = { gradient, hessianPattern, ...(second && { [second]: options[second] }) };
  const evaluator = new Objective(setting, new UserObjective(setting, f, known));
  setting.workspace.commit();
  evaluator.differences?.raiseOrder();
  yield* evaluator.begin();
  return evaluator;
}

function* checkGradient(setting: Setting, f: unknown, options: Fields): Task<Finding[]> {
  const evaluator = yield* openObjective(setting, f, options);
  return [yield* compare(evaluator, 'gradient', gradientClaim(evaluator))];
}

function hessianCheck(name: DerivativeName): Check {
  return function* (setting, f, options) {
    const evaluator = yield* openObjective(setting, f, options, name);
    return [yield* compare(evaluator, name, yield* hessianClaim(evaluator))];
  };
}

function* hessianClaim(evaluator: Objective): Task<Claim> {
  const { workspace, curvature, current, differences, n } = evaluator;
  if (curvature.isFormUnknown) yield* curvature.learnForm();
  const dense = curvature.isSparse || curvature.isMatrixFree ? undefined : curvature.reserveMatrix();
  const [terms, unit, image] = [n, n, n].map((length) => workspace.vector(length));
  const column: Claim['column'] = (j, out) =>
    dense ? void out.copyFrom(dense.row(j)) : curvature.multiply(setUnit(unit, j), out);
  // A gradient by differences carries the rounding error of f, divided by its step.
  const size = Math.abs(current.value) + current.gradient.absoluteDot(evaluator.typical);
  terms.values.set(current.x.values.map((x, j) => (differences ? size / CENTRAL_STEP / differences.length(j, x) : 0)));
  for (let j = 0; j < n; j++) {
    yield* optional(column(j, image));
    terms.addAbsolute(evaluator.size(j), image);
  }
  return { sampler: evaluator.gradientSampler(), base: current.gradient, terms, column };
}

function* checkJacobian(setting: Setting, f: unknown, options: Fields): Task<Finding[]> {
  const problem = yield* openUserResiduals(setting, { name: 'f', input: f, options, seeksRoot: true });
  const evaluator = new Residuals(setting, problem, true);
  setting.workspace.commit();
  yield* evaluator.begin();
  // The evaluator has compared the transposed product with this one.
  const { sampler, base, terms, column } = jacobianClaim(evaluator);
  const name = evaluator.form === 'products' ? 'jacobianProduct' : 'jacobian';
  return [yield* compare(evaluator, name, { sampler, base, terms, column })];
}

function report(findings: readonly Finding[]): CheckDerivativesResult {
  const entries: Partial<Record<DerivativeName, WorstEntry>> = {};
  const sentences: string[] = [];
  for (const { name, comparison, label } of findings) {
    const { worst } = comparison;
    if (!worst) {
      sentences.push(`No entry of ${name} could be checked.`);
      continue;
    }
    const { excess, ...entry } = worst;
    entries[name] = { agrees: excess <= 1, ...entry };
    if (excess > 1) sentences.push(`${describeEntry(label(worst), worst)}.`);
  }
  const agrees = sentences.length === 0;
  if (agrees) sentences.push('The derivatives agree with differences at this point.');
  if (entries.gradient?.agrees === false && findings.length > 1) {
    sentences.push('Correct the gradient first, since second derivatives are compared with its differences.');
  }
  const unchecked = [...new Set(findings.flatMap(({ comparison }) => comparison.skipped))].sort((i, j) => i - j);
  if (unchecked.length > 0) sentences.push('The variables in `unchecked` could not be moved.');
  return { agrees, message: sentences.join(' '), unchecked, ...entries };
}
