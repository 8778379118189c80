/** The options that all solvers share, checked and with their defaults. */
import { type Callback, type Fields, readCount, readNumber, readOptionalFunction } from './checks.js';
import { describe } from './describe.js';

/** The part of an `AbortSignal` that the solvers use. */
export interface Signal {
  /** Whether the run is to end. It is read between calls. */
  readonly aborted: boolean;
  /** Lets an async run end while it waits for a promise. */
  addEventListener?(type: 'abort', listener: () => void): void;
  /** Takes that listener off again. */
  removeEventListener?(type: 'abort', listener: () => void): void;
}

export const COMMON_OPTIONS = [
  'method',
  'tolerance',
  'maxIterations',
  'maxEvaluations',
  'timeLimit',
  'signal',
  'onIteration',
] as const;

export interface Settings {
  /** The name of the sync form of the solver. */
  readonly solver: string;
  readonly isAsync: boolean;
  readonly tolerance: number;
  readonly maxIterations: number;
  readonly maxEvaluations: number;
  readonly timeLimit: number;
  readonly signal: Signal | undefined;
  readonly onIteration: Callback | undefined;
}

export function readSettings(solver: string, isAsync: boolean, options: Fields, variableCount: number): Settings {
  const { tolerance = 1e-8, maxIterations = 2000 + 200 * variableCount } = options;
  const { maxEvaluations = Infinity, timeLimit = Infinity } = options;
  return {
    solver,
    isAsync,
    tolerance: readNumber('tolerance', tolerance, 'at least 0 and below 1', (value) => value >= 0 && value < 1),
    maxIterations: readLimit('maxIterations', maxIterations, 0),
    maxEvaluations: readLimit('maxEvaluations', maxEvaluations, 1),
    timeLimit: readNumber('timeLimit', timeLimit, 'a number of milliseconds from 0', (value) => value >= 0),
    signal: readSignal(options.signal),
    onIteration: readOptionalFunction('onIteration', options.onIteration),
  };
}

function readLimit(name: string, input: unknown, least: number): number {
  return input === Infinity ? Infinity : readCount(name, input, least);
}

function readSignal(input: unknown): Signal | undefined {
  const signal = input as Signal | undefined;
  if (signal === undefined || typeof signal?.aborted === 'boolean') return signal;
  throw new TypeError(`signal must be an AbortSignal, but is ${describe(input)}`);
}
