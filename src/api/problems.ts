/** Makes a problem of the function or the formulas that a front door was given. */
import { formulaRows } from '../formula/constraints.js';
import { isFormula } from '../formula/formula.js';
import { checkUsed } from '../formula/names.js';
import { FormulaObjective } from '../formula/objective.js';
import { FormulaSystem } from '../formula/residuals.js';
import { hasFormula, readSystem, refuseDerivatives, type System } from '../formula/system.js';
import { OBJECTIVE_DERIVATIVES, UserObjective } from '../problem/objective-function.js';
import type { ScalarProblem, VectorProblem } from '../problem/problem.js';
import { type GivenResiduals, openUserResiduals } from '../problem/residual-function.js';
import type { Setting } from '../problem/setting.js';
import type { Task } from '../run/task.js';
import type { Fields } from './input/checks.js';
import { type Entry, readConstraints } from './input/constraints.js';

export function readMinimization(
  setting: Setting,
  f: unknown,
  options: Fields,
): { problem: ScalarProblem; constraints: Entry[] } {
  const { variables } = setting;
  const systems: System[] = [];
  const constraints = readConstraints(options.constraints, variables, (name, fields) => {
    if (!hasFormula(fields.value)) return undefined;
    refuseDerivatives(name, fields, ['jacobian']);
    const system = readSystem(name, fields.value, variables, 'constraint');
    systems.push(system);
    return formulaRows(setting, system);
  });
  if (!isFormula(f)) return { problem: new UserObjective(setting, f, options), constraints };

  refuseDerivatives('f', options, OBJECTIVE_DERIVATIVES);
  const system = readSystem('f', f, variables, 'objective');
  const mentions = [system, ...systems].flatMap(({ used }) => used);
  // A constraint that is no formula may use any variable.
  if (systems.length === constraints.length) checkUsed(mentions, system.names);
  return { problem: new FormulaObjective(setting, system), constraints };
}

/** @param usesAll - Whether formulas must mention every variable. */
export function* openVectorProblem(setting: Setting, given: GivenResiduals, usesAll = true): Task<VectorProblem> {
  return hasFormula(given.input)
    ? new FormulaSystem(setting, given, usesAll)
    : yield* openUserResiduals(setting, given);
}
