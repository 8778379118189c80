/** Checks the parameters of a factory against a table of readers, each of which holds a default. */
import { isRecord, readCount, readFields, readFlag, readNumber } from './checks.js';
import { describe } from './describe.js';

export type Reader<Value> = (name: string, input: unknown) => Value;

type Values<Readers> = { [Name in keyof Readers]: Readers[Name] extends Reader<infer Value> ? Value : never };

/** The table must have a reader for every parameter of the declared type. */
export function readParameters<Given, Readers extends Record<keyof NonNullable<Given>, Reader<unknown>>>(
  factory: string,
  input: Given,
  readers: Readers,
): Values<Readers> {
  requireCalled(factory, input);
  const table: [string, Reader<unknown>][] = Object.entries(readers);
  const given = readFields(
    `the parameters of ${factory}`,
    input === undefined ? {} : input,
    Object.keys(readers),
    'parameter',
  );
  return Object.fromEntries(
    table.map(([name, read]) => [name, read(`${name} of ${factory}`, given[name])]),
  ) as Values<Readers>;
}

/** For a factory that has none, so that a setting meant for it is not lost in silence. */
export function refuseParameters(name: string, [given]: readonly unknown[]): void {
  requireCalled(name, given);
  if (given !== undefined) throw new TypeError(`${name} takes no parameters, but was given ${describe(given)}`);
}

/** A factory that stands where its part should is given the context of a run as its parameters. */
function requireCalled(factory: string, input: unknown): void {
  if (isRecord(input) && 'evaluator' in input)
    throw new TypeError(`${factory} must be called to give a part: ${factory}()`);
}

export function withDefault<Value, Default>(fallback: Default, read: Reader<Value>): Reader<Value | Default> {
  return (name, input) => (input === undefined ? fallback : read(name, input));
}

/** A number that meets a requirement, given both as words and as a test. */
export function number<Default extends number | undefined>(
  fallback: Default,
  words: string,
  holds: (value: number) => boolean,
): Reader<number | Default> {
  return withDefault(fallback, (name, input) => readNumber(name, input, words, holds));
}

export function positive<Default extends number | undefined>(fallback: Default): Reader<number | Default> {
  return number(fallback, 'a positive number', (value) => value > 0 && value < Infinity);
}

/** Strictly between 0 and 1. */
export function fraction<Default extends number | undefined>(fallback: Default): Reader<number | Default> {
  return number(fallback, 'above 0 and below 1', (value) => value > 0 && value < 1);
}

/** From 0 to 1, both included. */
export function share<Default extends number | undefined>(fallback: Default): Reader<number | Default> {
  return number(fallback, 'from 0 to 1', (value) => value >= 0 && value <= 1);
}

export function count(fallback: number, least = 0, most?: number): Reader<number> {
  return withDefault(fallback, (name, input) => readCount(name, input, least, most));
}

export function flag(fallback: boolean): Reader<boolean> {
  return withDefault(fallback, readFlag);
}

/** One of these words. The first is the default. */
export function choice<const Word extends string>(...words: [Word, ...Word[]]): Reader<Word> {
  return withDefault(words[0], (name, input) => {
    if (words.includes(input as Word)) return input as Word;
    const Fault = typeof input === 'string' ? RangeError : TypeError;
    throw new Fault(`${name} must be one of ${words.map((word) => `"${word}"`).join(', ')}, but is ${describe(input)}`);
  });
}
