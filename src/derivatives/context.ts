/** What the sources of derivatives need to know of the evaluator that they serve. */
import type { Vector } from '../../bindings/arrays.js';
import type { Workspace } from '../../bindings/workspace.js';
import type { Bounds } from '../api/input/bounds.js';
import type { Variables } from '../api/input/variables.js';
import type { Monitor } from '../run/monitor.js';
import type { Task } from '../run/task.js';
import type { Differences } from './differences/differences.js';
import type { Sampler } from './differences/stencil.js';

/** A point with the values of the function there. */
export interface Sample {
  readonly x: Vector;
  /** What the solver sees. */
  readonly outputs: Vector;
  /** What the user's function gave. Differences are taken of these. */
  readonly plain: Vector;
}

/** A sample with room for its gradient. */
export interface Point extends Sample {
  readonly gradient: Vector;
  readonly value: number;
  /** The number of the evaluation that gave the value. */
  readonly serial: number;
}

export interface Context {
  readonly workspace: Workspace;
  readonly monitor: Monitor;
  readonly variables: Variables;
  readonly bounds: Bounds | undefined;
  readonly n: number;
  readonly typical: Vector;
  /** Absent where the problem has first derivatives of its own. */
  readonly differences: Differences | undefined;
  size(i: number): number;
  /** out ← x + t·direction, kept within the bounds. */
  shift(x: Vector, t: number, direction: Vector, out: Vector): void;
}

/** The context of the m × n Jacobian of a vector function. */
export interface JacobianContext extends Context {
  readonly m: number;
  readonly seeksRoot: boolean;
  readonly columnNorms: Vector;
}

/** The context of the Hessian of a scalar function, which is taken at `current` from samples at `probe`. */
export interface HessianContext extends Context {
  readonly current: Point;
  readonly probe: Point;
  evaluateNow(point: Point): Task<void> | undefined;
  /** The gradient at `probe.x`, as a function to differentiate. */
  gradientSampler(): Sampler;
}
