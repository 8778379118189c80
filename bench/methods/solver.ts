import type { Minimization, Objective } from '../../test/problems/index.js';
import type { Run } from './judge.js';

/** A problem as the benchmark needs it. It has the derivatives that its solvers are given. */
export interface Benchmarked
  extends
    Pick<Minimization, 'name' | 'start' | 'minima' | 'value' | 'gradient'>,
    Partial<Pick<Objective, 'hessian' | 'hessianProduct'>> {
  readonly lower?: number[];
  readonly upper?: number[];
}

/** What a solver is given beside f, and how the tables name it. Second derivatives come with the gradient. */
export const DERIVATIVES = {
  none: 'no derivatives',
  gradient: 'gradient',
  products: 'Hessian products',
  hessian: 'Hessian',
} as const;

export type Derivatives = keyof typeof DERIVATIVES;

export const derivativeKinds = Object.keys(DERIVATIVES) as Derivatives[];

export interface Solver {
  readonly name: string;
  /** `minimize` without a method, a factory of `dogleg/methods`, or SciPy. */
  readonly kind: 'default' | 'method' | 'peer';
  readonly given: Derivatives;
  readonly run: (problems: Benchmarked[]) => Run[] | Promise<Run[]>;
}

/** A solver's runs, in the order of the problems. */
export interface Result extends Omit<Solver, 'run'> {
  readonly runs: Run[];
}

export function labelOf({ name, given }: Pick<Solver, 'name' | 'given'>): string {
  return `${name} (${DERIVATIVES[given]})`;
}
