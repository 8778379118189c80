/** What the models share: their options, and the checks on both sides of a guess. */
import { readObservations } from '../data.js';
import type { CurveModel } from '../ready-model.js';
import { clampTo, readBounds } from '../../api/input/bounds.js';
import { readFields, readNumber } from '../../api/input/checks.js';
import { number, type Reader } from '../../api/input/parameters.js';
import { toRecord, Variables } from '../../api/input/variables.js';
import { constant, type Term } from './projection.js';
import { clamp, type Frame, normalize, type Sample } from './sample.js';
import type { Interval } from './search.js';

/** For a model that stands on a constant. */
export interface BaselineParameters<Baseline extends boolean = boolean> {
  /** Whether a constant, the parameter `baseline`, is added to the curve. Default true. */
  baseline?: Baseline;
}

/** For a model whose parameters describe the curve at x = 0. */
export interface OriginParameters {
  /** The formula has x − origin in place of x. Put it near the data if they are far from 0. Default 0. */
  origin?: number;
}

/** The names of a model's parameters, with `baseline` unless it is left out. */
export type WithBaseline<Name, Baseline extends boolean> = Baseline extends true ? Name | 'baseline' : Name;

/** What a model is given to guess from. */
export interface Evidence extends Frame {
  readonly sample: Sample;
  /**
   * Where to search a number of the shape: as much of `natural` as the parameter's bounds allow.
   * @param toShape - An increasing function from the parameter to that number.
   */
  readonly range: (parameter: string, natural: Interval, toShape: (value: number) => number) => Interval;
}

interface Definition {
  readonly name: string;
  /** Without the baseline, like `parameters`. */
  readonly formula: string;
  readonly parameters: readonly string[];
  readonly baseline?: boolean;
  /** Whether the curve is one of log x, so that x may not be negative. */
  readonly isLogarithmic?: boolean;
  /** What to do if it is. */
  readonly otherwise?: string;
  /** What to do if a parameter is beyond the range of numbers. */
  readonly remedy?: string;
  readonly guess: (evidence: Evidence) => Record<string, number>;
  readonly canonical?: (parameters: Record<string, number>) => Record<string, number>;
}

export function defineModel<Name extends string>(definition: Definition): CurveModel<Name> {
  const { name, formula, baseline, canonical } = definition;
  const parameters = Object.freeze([...definition.parameters, ...(baseline ? ['baseline'] : [])]);
  const model: CurveModel = {
    name,
    formula: baseline ? `${formula} + baseline` : formula,
    parameters,
    guess: (data, options = {}) => guess({ ...definition, parameters }, data, options),
    canonical(values) {
      const given = readFields('parameters', values, parameters, 'parameter');
      for (const key of parameters) readNumber(`parameters.${key}`, given[key], 'a finite number', Number.isFinite);
      return { ...values, ...canonical?.(values) };
    },
  };
  return Object.freeze(model) as CurveModel<Name>;
}

function guess(definition: Definition, data: unknown, input: unknown): Record<string, number> {
  const { name, parameters, isLogarithmic, remedy = 'Change the units of the data.' } = definition;
  const options = readFields('the options of guess', input, ['lower', 'upper', 'missing']);
  const observations = readObservations(data, options.missing);
  const variables = new Variables(new Float64Array(parameters.length), parameters);
  const bounds = readBounds(options, variables);
  if (observations.x.names) throw new TypeError(`x must be one array of numbers for ${name}, but is a record`);
  const [x] = observations.x.columns;
  if (isLogarithmic) checkSigns(definition, x, observations.x.rows);
  checkCount(name, x, parameters.filter((_, j) => !bounds || bounds.lower[j] < bounds.upper[j]).length);

  const { sample, frame } = normalize(isLogarithmic ? x.map(Math.log) : x, observations.y, observations.weights);
  const range: Evidence['range'] = (parameter, natural, toShape) => {
    if (!bounds) return natural;
    const j = parameters.indexOf(parameter);
    const [lower, upper] = [toShape(bounds.lower[j]), toShape(bounds.upper[j])];
    // A bound that has no place on the scale of the search, such as a negative width, does not limit it.
    const limit = (end: number): number =>
      clamp(end, Number.isFinite(lower) ? lower : -Infinity, Number.isFinite(upper) ? upper : Infinity);
    return [limit(natural[0]), limit(natural[1])];
  };
  const guessed = definition.guess({ ...frame, sample, range });
  const values = parameters.map((parameter, j) => clampTo(bounds, j, guessed[parameter]));
  const lost = parameters.find((_, j) => !Number.isFinite(values[j]));
  if (lost) throw new RangeError(`For these data, ${lost} of ${name} is beyond the range of numbers. ${remedy}`);
  return toRecord(parameters, values);
}

function checkSigns({ name, otherwise }: Definition, x: Float64Array, rows: Int32Array | undefined): void {
  const negative = x.findIndex((value) => value < 0);
  if (negative >= 0)
    throw new RangeError(
      `x[${rows?.[negative] ?? negative}] must not be negative for ${name}, but is ${x[negative]}${otherwise ? `. ${otherwise}` : ''}`,
    );
  if (!x.some((value) => value > 0)) throw new RangeError(`x must have a positive value for ${name}, but is all 0`);
}

function checkCount(name: string, x: Float64Array, needed: number): void {
  const seen = new Set<number>();
  for (let i = 0; i < x.length && seen.size < needed; i++) seen.add(x[i]);
  if (seen.size < needed) {
    throw new RangeError(`x must have at least ${needed} distinct values to determine ${name}, but has ${seen.size}`);
  }
}

export function readOrigin(): Reader<number> {
  return number(0, 'a finite number', Number.isFinite);
}

export const MOVE_ORIGIN = 'Give the model an origin near the data.';

/** The text of x − origin. */
export function shiftedX(origin: number): string {
  return origin === 0 ? 'x' : `(x ${origin > 0 ? '-' : '+'} ${Math.abs(origin)})`;
}

/** The baseline's coefficient comes last. */
export function withBaseline(baseline: boolean, ...terms: Term[]): Term[] {
  return baseline ? [...terms, constant] : terms;
}
