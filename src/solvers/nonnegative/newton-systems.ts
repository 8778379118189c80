/**
 * Three ways to the regularized Newton step of Bellavia, Gondzio and Morini. Their system (3.5) is S·N·S·p̃ = −Sg with
 * p = S·p̃ and N = AᵀA + D⁻¹E + Δ. It is solved here as Np = −g, and S only weighs the residual.
 */
import type { Vector } from '../../../bindings/arrays.js';
import { chooseEntries, type InteriorScaling } from '../../../bindings/steps/interior-newton.js';
import type { NnlsProblem } from './problem.js';
import type { ShiftedGram } from './shifted-gram.js';

/** A factorization is reused while solves take this few iterations and |L| changes this little. Section 5. */
const FREEZING_ITERATIONS = 30;
const FREEZING_DRIFT = 10;

export interface NewtonSystem {
  /** Finds p with ‖S(Np + g)‖ within the tolerance if it can, and returns the inner iterations. It may change δ. */
  solve(tolerance: number, p: Vector): number;
}

/** The parts that all three systems use. */
export interface NewtonSetting {
  readonly problem: NnlsProblem;
  readonly scaling: InteriorScaling;
  readonly factor: ShiftedGram;
  readonly mostInnerIterations: number;
}

interface Operator {
  multiply(v: Vector, out: Vector): void;
  precondition(v: Vector, out: Vector): void;
  /** The norm that is compared with the tolerance. */
  measure(residual: Vector): number;
}

/** Preconditioned conjugate gradients from 0, on the operator's matrix times `out` = −`right`. */
function conjugateGradients(
  { problem, mostInnerIterations }: NewtonSetting,
  right: Vector,
  operator: Operator,
): NewtonSystem {
  const [residual, direction, image] = [0, 0, 0].map(() => problem.workspace.vector(right.length));
  return {
    solve(tolerance, out) {
      out.fill(0);
      direction.fill(0);
      residual.setScaled(-1, right);
      let iterations = 0;
      for (let earlier = Infinity; iterations < mostInnerIterations && operator.measure(residual) > tolerance;) {
        problem.monitor.checkLimits('gradient');
        operator.precondition(residual, image);
        const product = residual.dot(image);
        direction.setCombination(1, image, product / earlier, direction);
        operator.multiply(direction, image);
        const length = product / direction.dot(image);
        if (!(length > 0 && length < Infinity)) break;
        out.addScaled(length, direction);
        residual.addScaled(-length, image);
        earlier = product;
        iterations++;
      }
      return iterations;
    },
  };
}

function normalCg(setting: NewtonSetting, precondition: Operator['precondition']): NewtonSystem {
  const { problem, scaling } = setting;
  const { a, m, n, workspace } = problem;
  const [image, work] = [m, n].map((length) => workspace.vector(length));
  return conjugateGradients(setting, problem.gradient, {
    precondition,
    multiply(v, out) {
      a.multiply(v, image);
      a.multiplyTransposed(image, out);
      work.setProducts(scaling.diagonal, v);
      out.addScaled(1, work);
    },
    measure(residual) {
      work.setProducts(scaling.scales, residual);
      return work.norm();
    },
  });
}

/** Factors N. Its pattern never changes, so a sparse one is ordered once. */
export function directSystem({ problem, scaling, factor }: NewtonSetting): NewtonSystem {
  return {
    solve(_, p) {
      p.fill(1);
      factor.factor(p, scaling.diagonal);
      p.setScaled(-1, problem.gradient);
      factor.solve(p, p);
      return 0;
    },
  };
}

/** Conjugate gradients on N, preconditioned by A₁ᵀA₁ + Δ₁ on L and by the diagonal elsewhere. Not in the paper. */
export function normalSystem(setting: NewtonSetting): NewtonSystem {
  const { problem, scaling, factor } = setting;
  const [diagonal, work] = [0, 0].map(() => problem.workspace.vector(problem.n));
  const cg = normalCg(setting, (v, out) => {
    out.setQuotients(v, diagonal);
    if (scaling.freeCount === 0) return;
    factor.solve(v, work);
    chooseEntries(scaling.free, work, out, out);
  });
  return {
    solve(tolerance, p) {
      diagonal.setProducts(problem.norms, problem.norms);
      diagonal.addScaled(1, scaling.diagonal);
      if (scaling.freeCount > 0) factor.factor(scaling.free, scaling.shifts);
      return cg.solve(tolerance, p);
    },
  };
}

/**
 * The paper's PPCG, in the equal form of conjugate gradients on Fy = −r with F = I + A(D⁻¹E + Δ)⁻¹Aᵀ (4.14), and the
 * preconditioner G = I + A₁Δ₁⁻¹A₁ᵀ (4.15). G does not depend on S, so its factorization can be frozen.
 */
export class AugmentedSystem implements NewtonSystem, Operator {
  private readonly cg: NewtonSystem;
  private readonly plainCg: NewtonSystem;
  private readonly y: Vector;
  private readonly work: Vector;
  /** δ and |L| of the factorization. */
  private readonly frozenShifts: Vector;
  private frozenCount = 0;
  private lastIterations = Infinity;

  constructor(
    private readonly setting: NewtonSetting,
    private readonly freezes: boolean,
  ) {
    const { m, n, workspace, residuals } = setting.problem;
    const { scales } = setting.scaling;
    [this.y, this.work, this.frozenShifts] = [m, n, n].map((length) => workspace.vector(length));
    this.cg = conjugateGradients(setting, residuals, this);
    this.plainCg = normalCg(setting, (v, out) => {
      out.setProducts(scales, v);
      out.setProducts(scales, out);
    });
  }

  solve(tolerance: number, p: Vector): number {
    const { problem, scaling, factor } = this.setting;
    if (scaling.freeCount === 0) {
      this.lastIterations = Infinity;
      return this.plainCg.solve(tolerance, p);
    }
    const isNear = Math.abs(scaling.freeCount - this.frozenCount) <= FREEZING_DRIFT;
    if (this.freezes && isNear && this.lastIterations <= FREEZING_ITERATIONS) {
      // A variable that has joined L since keeps its new δ. The paper leaves it none, and F would divide by zero.
      scaling.keepShifts(this.frozenShifts);
    } else {
      this.frozenCount = scaling.freeCount;
      this.frozenShifts.copyFrom(scaling.shifts);
      factor.factor(scaling.free, scaling.shifts);
    }
    this.lastIterations = this.cg.solve(tolerance, this.y);
    problem.a.multiplyTransposed(this.y, p);
    p.setQuotients(p, scaling.diagonal);
    return this.lastIterations;
  }

  /** out ← Fv. */
  multiply(v: Vector, out: Vector): void {
    const { work, setting } = this;
    setting.problem.a.multiplyTransposed(v, work);
    work.setQuotients(work, setting.scaling.diagonal);
    setting.problem.a.multiply(work, out);
    out.addScaled(1, v);
  }

  /** out ← G⁻¹v = v − A₁(A₁ᵀA₁ + Δ₁)⁻¹A₁ᵀv. */
  precondition(v: Vector, out: Vector): void {
    const { problem, factor } = this.setting;
    const { work } = this;
    problem.a.multiplyTransposed(v, work);
    work.setProducts(work, factor.chosen);
    factor.solve(work, work);
    problem.a.multiply(work, out);
    out.setCombination(1, v, -1, out);
  }

  /**
   * The residual of (3.5), as (2.14) asks. The test that the paper prints, on G⁻¹ times the residual, does not imply
   * it.
   */
  measure(residual: Vector): number {
    const { work, setting } = this;
    setting.problem.a.multiplyTransposed(residual, work);
    work.setProducts(work, setting.scaling.scales);
    return work.norm();
  }
}
