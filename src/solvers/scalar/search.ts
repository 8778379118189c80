/** What both solvers in one variable share: the input, the calls of f, the best point and the result. */
import { isFormula, readFormula } from '../../formula/formula.js';
import { readSystem, type Role } from '../../formula/system.js';
import { type Callback, readFields, readFunction } from '../../api/input/checks.js';
import { describe } from '../../api/input/describe.js';
import { COMMON_OPTIONS, readSettings } from '../../api/input/settings.js';
import { readStart } from '../../api/input/variables.js';
import { readVector } from '../../api/input/vector.js';
import { Halt, Monitor, type UserFunction } from '../../run/monitor.js';
import type { Outcome } from '../../run/outcome.js';
import type { Task } from '../../run/task.js';
import type { IterationState } from '../../api/types/common.js';
import type { ScalarResult, ScalarState } from '../../api/types/scalar.js';

export interface Sample {
  readonly x: number;
  readonly value: number;
}

export interface ScalarSolver {
  readonly name: string;
  readonly role: Role;
  readonly defaultTolerance?: number;
  /** The best point is the one of least merit. */
  merit(value: number): number;
  run(search: Search): Task<Outcome>;
}

export class Search {
  readonly lower: number;
  readonly upper: number;
  /** Finite, even where the difference of the ends overflows. */
  readonly width: number;
  readonly tolerance: number;
  readonly monitor: Monitor;
  best: Sample;
  private readonly user: UserFunction;

  constructor(
    private readonly solver: ScalarSolver,
    isAsync: boolean,
    f: unknown,
    interval: unknown,
    input: unknown = {},
  ) {
    const options = readFields(`the options of ${solver.name}`, input, COMMON_OPTIONS);
    const { method = 'brent', tolerance = solver.defaultTolerance } = options;
    if (method !== 'brent') throw new TypeError(`method must be "brent" or left out, but is ${describe(method)}`);
    const settings = readSettings(solver.name, isAsync, { ...options, tolerance }, 1);
    this.user = { name: 'f', counts: 'function', callback: readCallback(f, solver.role) };
    const [a, b] = readVector('interval', interval, 2);
    [this.lower, this.upper] = a <= b ? [a, b] : [b, a];
    this.width = Math.min(this.upper - this.lower, Number.MAX_VALUE);
    this.tolerance = settings.tolerance;
    this.monitor = new Monitor(settings);
    this.best = { x: this.lower, value: NaN };
  }

  /** The size against which an error in x is measured. The width stands in for it at a large offset. */
  scaleAt(x: number): number {
    return Math.min(Math.abs(x), this.width);
  }

  /** Calls f at the point of the interval that is nearest to `wanted`. */
  *evaluate(wanted: number): Task<Sample> {
    const x = Math.min(Math.max(wanted, this.lower), this.upper);
    const value = yield* this.monitor.call(this.user, x);
    if (typeof value !== 'number') throw new TypeError(`f must return a number, but returned ${describe(value)}`);
    this.monitor.arm();
    const sample = { x, value };
    const { best, solver } = this;
    if (Number.isNaN(best.value) || solver.merit(value) < solver.merit(best.value)) this.best = sample;
    return sample;
  }

  /** An evaluation that counts as an iteration. */
  *step(x: number): Task<Sample> {
    const { monitor } = this;
    monitor.checkIterations();
    const sample = yield* this.evaluate(x);
    const iteration = ++monitor.iterations;
    if (monitor.isObserved) {
      const state: ScalarState = { iteration, ...this.best, evaluations: { ...monitor.evaluations } };
      yield* monitor.show(state as unknown as IterationState<unknown>);
    }
    return sample;
  }
}

export function* solveScalar(
  solver: ScalarSolver,
  isAsync: boolean,
  f: unknown,
  interval: unknown,
  options: unknown,
): Task<ScalarResult> {
  const search = new Search(solver, isAsync, f, interval, options);
  let outcome: Outcome;
  try {
    outcome = yield* solver.run(search);
  } catch (error) {
    if (!(error instanceof Halt)) throw error;
    ({ outcome } = error);
  }
  const { iterations, evaluations } = search.monitor;
  const success = outcome.status === 'converged';
  return { ...search.best, success, ...outcome, method: 'brent', iterations, evaluations: { ...evaluations } };
}

/** One or two units in the last place: the least step that surely changes x. */
export function spacingAt(x: number): number {
  return Math.max(Number.EPSILON * Math.abs(x), Number.MIN_VALUE);
}

function readCallback(f: unknown, role: Role): Callback {
  if (!isFormula(f)) {
    const callback = readFunction('f', f);
    return (x) => callback(x);
  }
  const { variables, syntax } = readFormula(f);
  // In an objective, the name before "=" is only a title.
  const isUsed = (name: string): boolean => syntax.right.some((item) => typeof item === 'object' && item.text === name);
  const names = role === 'objective' ? variables.filter(isUsed) : variables;
  if (names.length !== 1) {
    throw new TypeError(`f must be a formula in one variable, but has ${names.join(', ') || 'none'}`);
  }
  const { values } = readSystem('f', f, readStart({ [names[0]]: 0 }), role);
  return (x) => values.run([x as number])[0];
}
