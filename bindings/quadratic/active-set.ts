import type { Matrix, Vector } from '../arrays.js';
import type { Resumable } from '../budget.js';
import type { Workspace } from '../workspace.js';

/** In the order of `Status` in assembly/quadratic/program.ts. */
const STATUSES = ['optimal', 'unbounded', 'failed'] as const;

export type QpStatus = (typeof STATUSES)[number];

/**
 * Minimizes gᵀx + ½xᵀHx with rowLower ≤ Ax ≤ rowUpper and lower ≤ x ≤ upper. Limits may be infinite or equal, and rows
 * may be zero or depend on each other. The caller fills the data, which `solve` leaves unchanged.
 */
export class ActiveSetQp {
  /** H, symmetric and positive semidefinite. */
  readonly hessian: Matrix;
  readonly gradient: Vector;
  /** A, m × n. */
  readonly rows: Matrix;
  readonly rowLower: Vector;
  readonly rowUpper: Vector;
  readonly lower: Vector;
  readonly upper: Vector;
  /** A feasible point before `solve`, and after it the minimizer, exactly on its active bounds. */
  readonly x: Vector;
  /**
   * Hx + g = Aᵀ·rowMultipliers + boundMultipliers. Each is ≥ 0 at a lower limit, ≤ 0 at an upper one, and exactly 0
   * where it is inactive. All are 0 unless the status is optimal.
   */
  readonly rowMultipliers: Vector;
  readonly boundMultipliers: Vector;
  private readonly state: Vector;

  constructor(
    private readonly workspace: Workspace,
    private readonly n: number,
    private readonly m: number,
  ) {
    // The kernel takes what belongs to the bounds and to the rows as one array.
    const pair = (): [Vector, Vector] => {
      const both = workspace.vector(n + m);
      return [both.part(0, n), both.part(n, m)];
    };
    this.hessian = workspace.matrix(n, n);
    this.gradient = workspace.vector(n);
    this.rows = workspace.matrix(m, n);
    [this.lower, this.rowLower] = pair();
    [this.upper, this.rowUpper] = pair();
    [this.boundMultipliers, this.rowMultipliers] = pair();
    this.x = workspace.vector(n);
    this.state = workspace.vector(32 + n * (4 * n + m + 22) + 11 * m);
  }

  /** The steps that the last solve took. */
  get iterations(): number {
    return this.state.values[0];
  }

  /** How the last solve ended. */
  get status(): QpStatus {
    return STATUSES[this.state.values[1]];
  }

  /**
   * Whatever the status, x ends feasible and no worse. It is `failed` at the limit on iterations, where rounding
   * defeats the method, for data that are not finite, and for limits that cross.
   *
   * @param warm Starts from the working set of the last call, whatever has changed since.
   */
  solve(warm: boolean): QpStatus {
    this.workspace.budget.finish(this.start(warm));
    return this.status;
  }

  /** Begins the same solve, for a caller that runs its slices. Until it has finished, x is unchanged. */
  start(warm: boolean): Resumable {
    const { workspace, state, x, boundMultipliers: multipliers } = this;
    workspace.kernels.quadraticProgramStart(
      state.pointer,
      this.n,
      this.m,
      this.hessian.pointer,
      this.gradient.pointer,
      this.rows.pointer,
      this.lower.pointer,
      this.upper.pointer,
      warm,
      x.pointer,
      multipliers.pointer,
    );
    return (budget) => workspace.kernels.quadraticProgramResume(state.pointer, x.pointer, multipliers.pointer, budget);
  }
}
