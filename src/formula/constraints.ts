/** Constraints that are formulas. */
import { type Callback, type Fields, isRecord } from '../api/input/checks.js';
import type { Setting } from '../problem/setting.js';
import { firstDerivatives, scatter } from './entries.js';
import { hasFormula, readSystem, refuseDerivatives, type System } from './system.js';

/** The option `constraints` with callbacks in the place of formulas, and the system of each entry that had some. */
export function expandConstraints(input: unknown, setting: Setting): { constraints: unknown; systems: System[] } {
  const systems: System[] = [];
  if (!Array.isArray(input) || !input.some(isFormulaConstraint)) return { constraints: input, systems };
  const constraints = input.map((entry: unknown, k) => {
    if (!isFormulaConstraint(entry)) return entry;
    refuseDerivatives(`constraints[${k}].value`, entry, ['jacobian']);
    const system = readSystem(`constraints[${k}].value`, entry.value, setting.variables, 'constraint');
    systems.push(system);
    const { names, first, values } = system;
    const pointOf = (x: unknown): number[] => names.map((name) => (x as Record<string, number>)[name]);
    const entries = firstDerivatives(system, setting);
    const places = first.rows.map((i, e) => i * names.length + first.columns[e]);
    const jacobian: Callback | undefined =
      entries && ((x, out) => scatter(entries(pointOf(x)), places, out as Float64Array));
    return { ...entry, value: (x: unknown) => values.run(pointOf(x)), jacobian };
  });
  return { constraints, systems };
}

function isFormulaConstraint(entry: unknown): entry is Fields {
  return isRecord(entry) && hasFormula(entry.value);
}
