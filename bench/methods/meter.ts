// Stands between any solver and a problem, so that all are counted and cut off alike.
import type { Evaluations } from '../../src/api/types/common.js';
import type { Objective } from '../../test/problems/index.js';
import type { Point } from '../../test/problems/problem.js';
import type { Benchmarked } from './solver.js';

/** A run may cost as much as this many values with their gradients. A call of any derivative counts as n values. */
export const BUDGET = 5000;

/** Only a guard: the budget is meant to end a run first, since a limit on time depends on the machine. */
export const TIME_LIMIT_MS = 120_000;

export class Cutoff extends Error {
  constructor(readonly status: 'budget' | 'time-limit') {
    super(status);
  }
}

export class Meter implements Objective {
  readonly calls: Evaluations = { function: 0, gradient: 0, hessian: 0 };
  /** Each value that was the lowest so far, with the calls up to and including its own. */
  readonly records: { value: number; calls: Evaluations }[] = [];
  readonly bestPoint: Float64Array;
  bestValue = Infinity;
  private cost = 0;
  private readonly deadline = performance.now() + TIME_LIMIT_MS;

  constructor(private readonly problem: Benchmarked) {
    this.bestPoint = Float64Array.from(problem.start);
  }

  readonly value = (x: Point): number => {
    this.charge('function');
    const value = this.problem.value(x);
    if (value < this.bestValue) {
      this.bestValue = value;
      this.bestPoint.set(x);
      this.records.push({ value, calls: { ...this.calls } });
    }
    return value;
  };

  readonly gradient: Objective['gradient'] = (x) => {
    this.charge('gradient');
    return this.problem.gradient(x);
  };

  readonly hessian: Objective['hessian'] = (x) => {
    this.charge('hessian');
    return this.problem.hessian!(x);
  };

  readonly hessianProduct: Objective['hessianProduct'] = (x, v) => {
    this.charge('hessian');
    return this.problem.hessianProduct!(x, v);
  };

  private charge(kind: keyof Evaluations): void {
    const n = this.bestPoint.length;
    this.cost += kind === 'function' ? 1 : n;
    if (this.cost > BUDGET * (n + 1)) throw new Cutoff('budget');
    if (performance.now() > this.deadline) throw new Cutoff('time-limit');
    this.calls[kind]++;
  }
}
