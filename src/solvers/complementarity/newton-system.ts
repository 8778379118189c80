/** The linearization of H(w) = (G(w), s∘z), and the two directions of Bellavia and Morini that come from it. */
import type { Matrix, Vector } from '../../../bindings/arrays.js';
import { Lu } from '../../../bindings/dense/lu.js';
import type { Workspace } from '../../../bindings/workspace.js';

/** A vector in the space of w, with its parts. In one of the space of H, `head` is G and `z` the products. */
export interface Split {
  readonly all: Vector;
  /** v and s. */
  readonly head: Vector;
  readonly s: Vector;
  readonly z: Vector;
}

export class NewtonSystem {
  /** G′ᵀ. */
  readonly columns: Matrix;
  /** g = 2H′ᵀH, the gradient of ‖H‖². */
  readonly gradient: Split;
  /** p, the Newton step towards s∘z = μ. */
  readonly newton: Split;
  /** d, the steepest direction that changes the products as p does, and is as long. */
  readonly descent: Split;
  private readonly lu: Lu;
  private readonly work: Split;
  /** μ − s∘z. */
  private readonly shortfall: Vector;
  private readonly ratios: Vector;
  private readonly spare: Vector;

  constructor(
    private readonly workspace: Workspace,
    private readonly free: number,
    private readonly pairs: number,
  ) {
    this.columns = workspace.matrix(free + 2 * pairs, free + pairs);
    this.lu = new Lu(workspace, free + pairs);
    [this.gradient, this.newton, this.descent, this.work] = [this.split(), this.split(), this.split(), this.split()];
    [this.shortfall, this.ratios, this.spare] = [0, 1, 2].map(() => workspace.vector(pairs));
  }

  split(): Split {
    const { free, pairs } = this;
    const all = this.workspace.vector(free + 2 * pairs);
    return { all, head: all.part(0, free + pairs), s: all.part(free, pairs), z: all.part(free + pairs, pairs) };
  }

  /** Sets p by the reduced system (2.2) to (2.6). False if that is singular. */
  solve(w: Split, h: Split, mu: number): boolean {
    const { columns, lu, newton, work, shortfall, ratios, spare, free, pairs } = this;
    shortfall.fill(mu);
    shortfall.addScaled(-1, h.z);
    ratios.setQuotients(w.z, w.s);
    lu.factors.entries.copyFrom(columns.entries.part(0, (free + pairs) ** 2));
    for (let k = 0; k < pairs; k++)
      lu.factors.row(free + k).addScaled(-ratios.values[k], columns.row(free + pairs + k));
    if (!lu.factor(lu.factors)) return false;
    newton.head.fill(0);
    newton.z.setQuotients(shortfall, w.s);
    columns.multiplyTransposed(newton.all, work.head);
    work.head.setCombination(-1, h.head, -1, work.head);
    lu.solveTransposed(work.head, newton.head);
    spare.setProducts(ratios, newton.s);
    newton.z.addScaled(-1, spare);

    const { gradient } = this;
    columns.multiply(h.head, gradient.all);
    this.addProducts(gradient.s, 1, w.z, h.z);
    this.addProducts(gradient.z, 1, w.s, h.z);
    gradient.all.setScaled(2, gradient.all);
    return Number.isFinite(newton.all.norm() + gradient.all.norm());
  }

  /** Sets d after p, by (3.2) to (3.5) in a form that never divides by s. */
  bend({ s, z }: Split): void {
    const { gradient, descent, work: projection, ratios: squares } = this;
    squares.setProducts(s, s);
    this.addProducts(squares, 1, z, z);
    // The shortest vector that changes the products as p does.
    descent.all.fill(0);
    descent.z.setQuotients(this.shortfall, squares);
    descent.s.setProducts(z, descent.z);
    descent.z.setProducts(s, descent.z);
    // The part of g that leaves them alone.
    projection.all.copyFrom(gradient.all);
    projection.z.setProducts(s, gradient.s);
    this.addProducts(projection.z, -1, z, gradient.z);
    projection.z.setQuotients(projection.z, squares);
    projection.s.setProducts(s, projection.z);
    projection.z.setProducts(z, projection.z);
    projection.z.setScaled(-1, projection.z);
    const rest = Math.sqrt(Math.max(this.newton.all.norm() ** 2 - descent.all.norm() ** 2, 0));
    const length = projection.all.norm();
    if (length > 0) descent.all.addScaled(-rest / length, projection.all);
  }

  /** ‖H′·direction‖². */
  curvature(w: Split, direction: Split): number {
    const { work } = this;
    this.columns.multiplyTransposed(direction.all, work.head);
    work.z.setProducts(w.z, direction.s);
    this.addProducts(work.z, 1, w.s, direction.z);
    return work.all.dot(work.all);
  }

  /** The first multiple of p at which a product falls below `share` times the mean of all, (2.12). */
  centralLimit({ s, z }: Split, share: number): number {
    const { newton, pairs } = this;
    const weight = share / pairs;
    const meanA = weight * newton.s.dot(newton.z);
    const meanB = weight * (s.dot(newton.z) + z.dot(newton.s));
    const meanC = weight * s.dot(z);
    const [ds, dz, zs] = [newton.s.values, newton.z.values, z.values];
    return s.values.reduce((least, si, i) => {
      const [a, b, c] = [ds[i] * dz[i] - meanA, si * dz[i] + zs[i] * ds[i] - meanB, si * zs[i] - meanC];
      return Math.min(least, firstCrossing(a, b, Math.max(c, 0)));
    }, Infinity);
  }

  /** out ← out + α·x∘y. */
  private addProducts(out: Vector, alpha: number, x: Vector, y: Vector): void {
    this.spare.setProducts(x, y);
    out.addScaled(alpha, this.spare);
  }
}

/** The least t ≥ 0 at which at² + bt + c turns negative, for c ≥ 0, without cancellation. */
function firstCrossing(a: number, b: number, c: number): number {
  const discriminant = b * b - 4 * a * c;
  if (discriminant < 0) return Infinity;
  if (b < 0) return (2 * c) / (Math.sqrt(discriminant) - b);
  return a < 0 ? (b + Math.sqrt(discriminant)) / (-2 * a) : Infinity;
}
