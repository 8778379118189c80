import { entryOf, type Fields, isRecord, readFields, readNumber } from './checks.js';
import { describe } from './describe.js';
import type { Variables } from './variables.js';
import { copyVector, isArrayOfValues } from './vector.js';

export interface Bounds {
  readonly lower: Float64Array;
  readonly upper: Float64Array;
}

/** Reads `lower` and `upper`. Gives `undefined` if no bound is finite. */
export function readBounds(options: Fields, variables: Variables): Bounds | undefined {
  if (options.lower === undefined && options.upper === undefined) return undefined;
  const lower = readBound('lower', options.lower, -Infinity, variables);
  const upper = readBound('upper', options.upper, Infinity, variables);
  const crossed = lower.findIndex((bound, i) => bound > upper[i]);
  if (crossed >= 0) {
    const [low, high] = [variables.label('lower', crossed), variables.label('upper', crossed)];
    throw new RangeError(`${low} must not exceed ${high}, but ${lower[crossed]} > ${upper[crossed]}`);
  }
  return lower.some(Number.isFinite) || upper.some(Number.isFinite) ? { lower, upper } : undefined;
}

/** The value nearest to x that variable i may take. */
export function clampTo(bounds: Bounds | undefined, i: number, x: number): number {
  return bounds ? Math.min(Math.max(x, bounds.lower[i]), bounds.upper[i]) : x;
}

export function widthOf(bounds: Bounds | undefined, i: number): number {
  return bounds ? bounds.upper[i] - bounds.lower[i] : Infinity;
}

function readBound(name: string, input: unknown, open: number, variables: Variables): Float64Array {
  const bound = new Float64Array(variables.count).fill(open);
  const { names } = variables;
  const read = (label: string, value: unknown): number =>
    readNumber(label, value, `a finite number or ${open}`, (number) => Number.isFinite(number) || number === open);

  if (typeof input === 'number') {
    bound.fill(read(name, input));
  } else if (names && isRecord(input)) {
    readFields(name, input, names, 'variable');
    names.forEach((key, i) => {
      const entry = entryOf(input, key);
      if (entry !== undefined) bound[i] = read(`${name}.${key}`, entry);
    });
  } else if (!names && isArrayOfValues(input)) {
    copyVector(name, input, bound);
    bound.forEach((value, i) => Number.isFinite(value) || read(`${name}[${i}]`, value));
  } else if (input !== undefined) {
    const form = names ? 'a record' : 'an array';
    throw new TypeError(`${name} must be a number or, like start, ${form}, but is ${describe(input)}`);
  }
  return bound;
}
