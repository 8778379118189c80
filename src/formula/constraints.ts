/** The rows of a constraint that is given as formulas, with their exact Jacobian. */
import type { FormulaRows } from '../api/input/constraints.js';
import type { Setting } from '../problem/setting.js';
import { firstDerivatives, scatter } from './entries.js';
import type { System } from './system.js';

export function formulaRows(setting: Setting, system: System): FormulaRows {
  const { names, first, values } = system;
  const entries = firstDerivatives(system, setting);
  const places = first.rows.map((i, k) => i * names.length + first.columns[k]);
  return { values: (x) => values.run(x), jacobian: entries && ((x, out) => void scatter(entries(x), places, out)) };
}
