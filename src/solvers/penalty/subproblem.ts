/**
 * The subproblem (2.4)-(2.5), min gᵀd + ½dᵀBd + σ·v(c + Ad) on ‖d‖∞ ≤ Δ, as the quadratic program (5.1) in (d, t): each
 * finite limit of a row may be missed by t ≥ 0, at the price σt. So it has a solution however inconsistent the rows are.
 * The bounds are not relaxed. The program is in scaled units, and all that goes in and out is in the user's.
 */
import type { Matrix, Vector } from '../../../bindings/arrays.js';
import { ActiveSetQp } from '../../../bindings/quadratic/active-set.js';
import { Box } from '../../../bindings/steps/box.js';
import type { Constrained } from '../../problem/constraints/constrained.js';
import type { DependentRows } from './dependent-rows.js';
import type { Scales } from './scales.js';
import { finishKernel } from '../../run/slices.js';
import { optional, type Task } from '../../run/task.js';

/** The fraction of the way to a bound that a step may go where the bound itself must be avoided. */
const APPROACH = 0.9;

/** One finite limit of a row. The sign is 1 for a lower limit and −1 for an upper one. */
interface Side {
  readonly row: number;
  readonly sign: number;
  readonly limit: number;
}

/** For each row and then each variable: 1 if it is active at its lower limit, −1 at its upper one, and else 0. */
export type ActiveSet = readonly number[];

export class Subproblem {
  /** The solution, D∘d. */
  readonly step: Vector;
  /** λ, one per row. */
  readonly multipliers: Vector;
  /** The multipliers of the bounds in scaled variables. Those of the trust region are left out. */
  readonly boundMultipliers: Float64Array;
  /** ‖d‖∞. */
  length = NaN;
  /** v(c + Ad). */
  violation = NaN;
  /** Σ|λ| in scaled rows, which σ must exceed for the penalty to be exact. */
  pressure = NaN;
  /** 1 for a variable that must stay short of its bounds, since a function was not finite on one. */
  readonly shunned: Uint8Array;
  private readonly qp: ActiveSetQp;
  private readonly sides: Side[] = [];
  private readonly steps: Box;
  private readonly linearized: Vector;
  /** The divisor of the program's objective. */
  private unit = 1;
  private isWarm = false;
  private active: ActiveSet | undefined;
  /** The sides as they were loaded. */
  private loaded = this.sides;

  constructor(
    private readonly problem: Constrained,
    private readonly scales: Scales,
    private readonly dependent: DependentRows,
  ) {
    const { n, rows } = problem;
    const { workspace } = problem.objective;
    for (let row = 0; row < rows.count; row++) {
      if (rows.lower[row] > -Infinity) this.sides.push({ row, sign: 1, limit: rows.lower[row] });
      if (rows.upper[row] < Infinity) this.sides.push({ row, sign: -1, limit: rows.upper[row] });
    }
    this.qp = new ActiveSetQp(workspace, n + 1, this.sides.length);
    this.step = workspace.vector(n);
    this.multipliers = workspace.vector(rows.count);
    this.boundMultipliers = new Float64Array(n);
    this.shunned = new Uint8Array(n);
    this.steps = new Box(workspace, n);
    this.linearized = workspace.vector(rows.count);
  }

  /** Takes B, and the derivatives at the current point. */
  load(hessian: Matrix): void {
    const { problem, scales, qp } = this;
    const { n, current } = problem;
    this.loadSides(this.sides);
    const [h, b, scale] = [qp.hessian.values, hessian.values, scales.variables.values];
    qp.gradient.fill(0);
    for (let i = 0; i < n; i++) for (let j = 0; j < n; j++) h[i * (n + 1) + j] = b[i * n + j] * (scale[i] * scale[j]);
    qp.gradient.part(0, n).setProducts(current.gradient, scales.variables);
    this.unit = Math.max(qp.gradient.maxNorm(), qp.hessian.entries.maxNorm()) || 1;
    qp.gradient.setScaled(1 / this.unit, qp.gradient);
    qp.hessian.entries.setScaled(1 / this.unit, qp.hessian.entries);
  }

  /** Makes the objective ½‖d‖². What is `active` must also come back to its limit from the allowed side. */
  loadShortest({ values }: Vector, active?: ActiveSet): void {
    const { n, rows } = this.problem;
    this.active = active;
    this.loadSides(
      this.sides.map((side) => {
        const { row, sign, limit } = side;
        const hasLeft = active?.[row] === sign && rows.lower[row] < rows.upper[row] && sign * (values[row] - limit) > 0;
        return hasLeft ? { ...side, sign: -sign } : side;
      }),
    );
    for (let j = 0; j < n; j++) this.qp.hessian.values[j * (n + 2)] = 1;
  }

  /** Solves for a step from x, where the rows have these values. False if the program could not be solved. */
  *solve(x: Vector, given: Vector, radius: number, penalty: number): Task<boolean> {
    const values = this.dependent.substitute(given);
    const { problem, scales, qp, steps, loaded } = this;
    const { n, rows } = problem;
    steps.setSteps(problem.objective.box, x, scales.variables);
    for (let j = 0; j < n; j++) {
      const room = this.active?.[rows.count + j] ? 0 : radius;
      const fraction = this.shunned[j] ? APPROACH : 1;
      qp.lower.values[j] = Math.max(fraction * steps.lower.values[j], -room);
      qp.upper.values[j] = Math.min(fraction * steps.upper.values[j], room);
    }
    qp.upper.values[n] = Infinity;
    qp.gradient.values[n] = penalty / this.unit;
    loaded.forEach(({ row, sign, limit }, k) => {
      qp.rowLower.values[k] = (sign * (limit - values.values[row])) / scales.rows[row];
    });
    if (!(this.isWarm && (yield* this.attempt(true))) && !(yield* this.attempt(false))) return false;
    this.read(values);
    return Number.isFinite(this.length);
  }

  private *attempt(warm: boolean): Task<boolean> {
    const { problem, qp } = this;
    qp.x.fill(0);
    qp.x.values[problem.n] = qp.rowLower.values.reduce((most, gap) => Math.max(most, gap), 0);
    yield* optional(finishKernel(problem.objective, qp.start(warm)));
    return (this.isWarm = qp.status === 'optimal');
  }

  private loadSides(sides: Side[]): void {
    const { problem, scales, qp } = this;
    const { jacobian } = problem.at(problem.current);
    (this.loaded = sides).forEach(({ row, sign }, k) => {
      const scaled = qp.rows.row(k).part(0, problem.n);
      scaled.setProducts(jacobian.row(row), scales.variables);
      scaled.setScaled(sign / scales.rows[row], scaled);
      qp.rows.values[(k + 1) * (problem.n + 1) - 1] = 1;
    });
    qp.rowUpper.fill(Infinity);
  }

  private read(values: Vector): void {
    const { problem, scales, qp, steps, multipliers, linearized, unit } = this;
    const d = qp.x.part(0, problem.n);
    this.step.setProducts(d, scales.variables);
    this.length = d.maxNorm();
    // t is exact where it is zero, which a sum of rounded terms is not.
    problem.at(problem.current).jacobian.multiply(this.step, linearized);
    linearized.addScaled(1, values);
    this.violation = qp.x.values[problem.n] > 0 ? problem.rows.violation(linearized, scales.rows) : 0;
    multipliers.fill(0);
    this.loaded.forEach(({ row, sign }, k) => {
      multipliers.values[row] += (sign * unit * qp.rowMultipliers.values[k]) / scales.rows[row];
    });
    this.pressure = multipliers.values.reduce((sum, lambda, i) => sum + Math.abs(lambda) * scales.rows[i], 0);
    d.values.forEach((move, j) => {
      const isOnBound = move === steps.lower.values[j] || move === steps.upper.values[j];
      this.boundMultipliers[j] = isOnBound ? unit * qp.boundMultipliers.values[j] : 0;
    });
  }
}
