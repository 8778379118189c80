import type { Setting } from '../problem/setting.js';
import { clampTo } from '../api/input/bounds.js';
import { readNumber } from '../api/input/checks.js';
import { describe } from '../api/input/describe.js';
import { nearestName } from '../api/input/nearest.js';
import type { Variables } from '../api/input/variables.js';
import { isArrayOfValues } from '../api/input/vector.js';

/** Reads the option `fixed`, and gives the indices of the parameters that it leaves free. */
export function readFreeParameters({ variables, bounds }: Setting, fixed: unknown = []): number[] {
  const { start, names } = variables;
  if (!isArrayOfValues(fixed)) {
    throw new TypeError(`fixed must be an array of ${names ? 'names' : 'indices'}, but is ${describe(fixed)}`);
  }
  const isFixed: boolean[] = [];
  for (let i = 0; i < fixed.length; i++) {
    const j = readParameter(`fixed[${i}]`, fixed[i], variables);
    if (bounds && clampTo(bounds, j, start[j]) !== start[j]) {
      const [label, range] = [variables.label('start', j), `[${bounds.lower[j]}, ${bounds.upper[j]}]`];
      throw new RangeError(`${label} is fixed, and so must lie within its bounds ${range}, but is ${start[j]}`);
    }
    isFixed[j] = true;
  }
  const free: number[] = [];
  for (let j = 0; j < start.length; j++) if (!isFixed[j]) free.push(j);
  return free;
}

function readParameter(label: string, input: unknown, { names, count }: Variables): number {
  if (!names) {
    const words = `an index of start, from 0 to ${count - 1}`;
    return readNumber(label, input, words, (j) => Number.isInteger(j) && j >= 0 && j < count);
  }
  if (typeof input !== 'string') throw new TypeError(`${label} must be a name in start, but is ${describe(input)}`);
  if (names.includes(input)) return names.indexOf(input);
  throw new TypeError(
    `Unknown parameter "${input}" in ${label}. The nearest known one is "${nearestName(input, names)}".`,
  );
}
