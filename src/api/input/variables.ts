/** Translates between the user's form of a point, an array or a record, and the solvers' vectors. */
import { isRecord, readFields, readNumber } from './checks.js';
import { describe } from './describe.js';
import { copyOf, copyVector, isArrayOfValues, readVector } from './vector.js';

export type UserPoint = Float64Array | Record<string, number>;

/**
 * Makes an array of one entry convert to that number. By default it converts to a string, so that `1 + x` would join
 * strings while `x - 1` gave the right answer. The property is not enumerable, so cloning and comparing ignore it.
 */
const AS_NUMBER: PropertyDescriptor = {
  value(this: Float64Array, hint: string): number | string {
    return hint === 'string' ? String(this[0]) : this[0];
  },
};

export class Variables {
  readonly count: number;

  constructor(
    readonly start: Float64Array,
    /** The keys of a record start, in their order. */
    readonly names: readonly string[] | undefined,
  ) {
    this.count = start.length;
  }

  /** A fresh copy of the values in the user's form, which the user may keep or change. */
  present(values: Float64Array): UserPoint {
    return this.names ? toRecord(this.names, values) : copyOf(values);
  }

  /** The same for an argument of a callback, which may use a single variable as a number. */
  toArgument(values: Float64Array): UserPoint {
    const point = this.present(values);
    const isSingle = !this.names && point.length === 1;
    return isSingle ? Object.defineProperty(point, Symbol.toPrimitive, AS_NUMBER) : point;
  }

  /** Copies one number per variable, given in the user's form or as an array. */
  copy(name: string, input: unknown, out: Float64Array): void {
    const { names } = this;
    if (!names || !isRecord(input)) return copyVector(name, input, out);
    if (Object.keys(input).length !== names.length) readFields(name, input, names, 'variable');
    for (let i = 0; i < names.length; i++) {
      const value = input[names[i]];
      if (typeof value !== 'number')
        throw new TypeError(`${this.label(name, i)} must be a number, but is ${describe(value)}`);
      out[i] = value;
    }
  }

  /** How an error refers to entry i of a per-variable argument. */
  label(name: string, i: number): string {
    return this.names ? `${name}.${this.names[i]}` : `${name}[${i}]`;
  }
}

export function readStart(input: unknown, name = 'start'): Variables {
  let variables: Variables;
  if (isArrayOfValues(input)) {
    variables = new Variables(readVector(name, input), undefined);
  } else if (!isRecord(input)) {
    throw new TypeError(`${name} must be an array or a record of numbers, but is ${describe(input)}`);
  } else if ('length' in input && 0 in input) {
    // As a record it would have a variable named `length`.
    throw new TypeError(`${name} is only like an array. Convert it with Array.from.`);
  } else {
    const names = Object.keys(input);
    const values = names.map((key) => readNumber(`${name}.${key}`, input[key], 'a finite number', Number.isFinite));
    variables = new Variables(new Float64Array(values), names);
  }
  if (variables.count === 0) throw new RangeError(`${name} must have at least one variable, but is empty`);
  return variables;
}

export function toRecord<Value>(names: readonly string[], values: ArrayLike<Value>): Record<string, Value> {
  // Assignment is the fast way, but to `__proto__` it would set the prototype.
  if (names.includes('__proto__')) return Object.fromEntries(names.map((name, i) => [name, values[i]]));
  const record: Record<string, Value> = {};
  for (let i = 0; i < names.length; i++) record[names[i]] = values[i];
  return record;
}
