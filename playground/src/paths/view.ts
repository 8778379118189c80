/** The view that draws the paths of methods over a function of two variables. */
import { find, listOptions } from '../page/dom.js';
import { attempt, fault, requiredNumber } from '../page/fields.js';
import { Session } from '../page/session.js';
import { readSides } from '../page/sides.js';
import { drawConvergence, drawMap } from './charts.js';
import { createMethodPicker, methodLabel } from './method-picker.js';
import { PRESETS } from './presets.js';
import { reportPaths } from './report.js';
import type { PathsJob, Position } from './solve.js';

const PLACES = ['start-x', 'start-y', 'left', 'right', 'bottom', 'top'];

export function startPathsView(): void {
  const [presets, text] = [find('preset', HTMLSelectElement), find('function', HTMLTextAreaElement)];
  const fields = PLACES.map((id) => find(id, HTMLInputElement));
  const readMethods = createMethodPicker(['newton', 'limitedMemoryBfgs', 'nelderMead']);

  const session = new Session('paths', {
    read() {
      const formula = attempt(find('function-error'), () => readFunction(text.value), text);
      const places = attempt(find('places-error'), () => readPlaces(fields));
      const methods = attempt(find('methods-error'), readMethods);
      return formula && places && methods ? { formula, ...places, methods } : undefined;
    },
    verdict({ runs }) {
      const converged = runs.filter(({ outcome }) => outcome.success).length;
      const success = converged === runs.length;
      const advice = success ? 'Click the map to start elsewhere.' : 'The messages below the table say why.';
      return { success, title: `${converged} of ${runs.length} converged`, message: advice };
    },
    draw(solved) {
      for (const id of ['map', 'convergence', 'paths-legend', 'paths-report']) find(id).replaceChildren();
      if (!solved) return;
      const { job, result } = solved;
      drawMap(job, result, ({ x, y }: Position) => fill([x, y]));
      drawConvergence(result);
      find('paths-legend').append(...result.runs.map(methodLabel));
      find('paths-report').append(...reportPaths(job, result));
    },
  });

  /** Sets the first fields of `PLACES`, and solves. */
  function fill(values: readonly number[]): void {
    values.forEach((value, i) => (fields[i].value = String(value)));
    session.solve();
  }

  function loadPreset(): void {
    const preset = PRESETS[presets.selectedIndex];
    text.value = preset?.formula ?? '';
    fill(preset ? [...preset.start, ...preset.region] : []);
  }

  listOptions(presets, [...PRESETS.map(({ label }) => label), 'Your own function']);
  presets.addEventListener('change', loadPreset);
  text.addEventListener('input', () => (presets.selectedIndex = PRESETS.length));
  loadPreset();
}

function readFunction(text: string): string {
  const { expression, variables } = readSides(text);
  if (text.includes('=') && !/^\s*[\p{L}_]+\d*\s*(?:\([\sxy,]*\)\s*)?=[^=]*$/u.test(text))
    throw new Error('This is an equation. Write a function of x and y to minimize.');
  const stranger = variables.find((name) => name !== 'x' && name !== 'y');
  if (stranger)
    throw new Error(`The name “${stranger}” is unknown. The variables are x and y, and a product needs its *.`);
  const absent = ['x', 'y'].find((name) => !variables.includes(name));
  if (absent) throw new Error(`The function must depend on both x and y, but has no ${absent}.`);
  return expression;
}

function readPlaces(fields: readonly HTMLInputElement[]): Pick<PathsJob, 'start' | 'region'> {
  const values = fields.map(requiredNumber);
  const range = (i: number): [number, number] => {
    if (values[i] >= values[i + 1]) throw fault(fields[i], `must be less than the opposite one, ${values[i + 1]}.`);
    return [values[i], values[i + 1]];
  };
  return { start: { x: values[0], y: values[1] }, region: { x: range(2), y: range(4) } };
}
