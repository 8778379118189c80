import type { Workspace } from '../../bindings/workspace.js';
import type { Bounds } from '../api/input/bounds.js';
import type { Variables } from '../api/input/variables.js';
import type { Monitor } from '../run/monitor.js';

/** The distance to keep from a bound, given the bound. */
export type Inset = (bound: number) => number;

/** What a front door knows before any function is called. */
export interface Setting {
  readonly workspace: Workspace;
  readonly monitor: Monitor;
  readonly variables: Variables;
  readonly bounds: Bounds | undefined;
  readonly tolerance: number;
  /** How far the start is moved off the bounds, for a method that works from the inside. */
  readonly inset?: Inset | undefined;
}
