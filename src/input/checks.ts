/** Checks of single arguments and options. Each names what it refuses. */
import type { Callback } from '../run/monitor.js';
import { describe } from './describe.js';
import { nearestName } from './nearest.js';
import { isArrayOfValues, numberError } from './vector.js';

export type Fields = Readonly<Record<string, unknown>>;

export function isRecord(value: unknown): value is Fields {
  return Object.prototype.toString.call(value) === '[object Object]' && !isArrayOfValues(value);
}

/** Reads an object whose keys must all be known. A key whose value is `undefined` counts as absent. */
export function readFields(name: string, input: unknown, known: readonly string[], noun = 'option'): Fields {
  if (!isRecord(input)) throw new TypeError(`${name} must be an object, but is ${describe(input)}`);
  for (const key of Object.keys(input)) {
    if (input[key] === undefined || known.includes(key)) continue;
    throw new TypeError(`Unknown ${noun} "${key}" in ${name}. The nearest known one is "${nearestName(key, known)}".`);
  }
  return input;
}

export function readFunction(name: string, input: unknown): Callback {
  if (typeof input !== 'function') throw new TypeError(`${name} must be a function, but is ${describe(input)}`);
  return input as Callback;
}

export function readOptionalFunction(name: string, input: unknown): Callback | undefined {
  return input === undefined ? undefined : readFunction(name, input);
}

/** Reads a number that must meet a requirement, given both as words and as a test. */
export function readNumber(name: string, input: unknown, words: string, holds: (value: number) => boolean): number {
  if (typeof input === 'number' && holds(input)) return input;
  throw numberError(name, words, input);
}

export function readCount(name: string, input: unknown, least: number): number {
  return readNumber(name, input, `a whole number from ${least}`, (value) => Number.isInteger(value) && value >= least);
}

export function readFlag(name: string, input: unknown): boolean {
  if (input === undefined || typeof input === 'boolean') return input === true;
  throw new TypeError(`${name} must be true or false, but is ${describe(input)}`);
}
