/**
 * Robust losses. The sum of C²ρ(r²/C²) is itself a sum of squares, of the residuals ±C√ρ, so every method for least
 * squares minimizes it unchanged. Differences are taken of the plain residuals, which are smooth on the scale of the
 * model rather than that of C, and the chain rule then scales the rows of the Jacobian.
 */
import { type Fields, readNumber } from '../api/input/checks.js';
import { choice } from '../api/input/parameters.js';

/** With u = |r|/C: ρ(u²), its derivative by u², and the second derivative of ρ/2 by u. */
interface Shape {
  value(u: number): number;
  weight(u: number): number;
  curvature(u: number): number;
}

/** The definitions are those of SciPy's `least_squares`. No square of a large u is formed where it could overflow. */
const SHAPES = {
  huber: {
    value: (u) => (u <= 1 ? u * u : 2 * u - 1),
    weight: (u) => Math.min(1 / u, 1),
    curvature: (u) => Number(u <= 1),
  },
  softL1: {
    value: (u) => 2 * u * (u / (hypotenuse(u) + 1)),
    weight: (u) => 1 / hypotenuse(u),
    curvature: (u) => hypotenuse(u) ** -3,
  },
  cauchy: {
    value: (u) => (u < HUGE ? Math.log1p(u * u) : 2 * Math.log(u)),
    weight: (u) => 1 / (1 + u * u),
    curvature: (u) => (2 / (1 + u * u) - 1) / (1 + u * u),
  },
  arctan: {
    value: (u) => Math.atan(u * u),
    weight: (u) => 1 / (1 + u ** 4),
    curvature: (u) => (4 / (1 + u ** 4) - 3) / (1 + u ** 4),
  },
} satisfies Record<string, Shape>;

/** Beyond these, 1 + u² rounds to one of its terms. */
const TINY = 1e-9;
const HUGE = 1e9;
/** A row that is scaled by no less than this can be scaled back. */
const LEAST_FACTOR = 1e-100;

function hypotenuse(u: number): number {
  return u < HUGE ? Math.sqrt(1 + u * u) : u;
}

export const LOSS_OPTIONS = ['loss', 'lossScale'];

/** Gives nothing for plain least squares. */
export function readLoss({ loss, lossScale }: Fields): Loss | undefined {
  const name = choice('linear', 'huber', 'softL1', 'cauchy', 'arctan')('loss', loss);
  if (lossScale === undefined) return name === 'linear' ? undefined : new Loss(SHAPES[name], 1);
  const scale = readNumber('lossScale', lossScale, 'a positive number', (value) => value > 0 && value < Infinity);
  if (loss === undefined) throw new TypeError('lossScale has no effect without loss. Give both.');
  return name === 'linear' ? undefined : new Loss(SHAPES[name], scale);
}

export class Loss {
  constructor(
    private readonly shape: Shape,
    private readonly scale: number,
  ) {}

  /** out_i ← ±C√ρ. A residual that is not finite stays so, even where ρ has a limit. */
  transform(residuals: Float64Array, out: Float64Array): void {
    const { shape, scale } = this;
    for (let i = 0; i < out.length; i++) {
      const r = residuals[i];
      const u = Math.abs(r) / scale;
      out[i] = u > TINY && u < Infinity ? Math.sign(r) * scale * Math.sqrt(shape.value(u)) : r;
    }
  }

  /** out_i ← the derivative of the transformed residual by the plain one. */
  differentiate(residuals: Float64Array, transformed: Float64Array, out: Float64Array): void {
    for (let i = 0; i < out.length; i++) {
      const r = residuals[i];
      out[i] = r === 0 ? 1 : Math.max(this.shape.weight(Math.abs(r) / this.scale) * (r / transformed[i]), LEAST_FACTOR);
    }
  }

  /**
   * What takes the place of s² in the covariance s²(JᵀJ)⁻¹ of the plain Jacobian: K²·Σψ²/(m − p)/mean(ψ′)², where ψ is
   * the derivative of the loss and K corrects for small samples. Huber, Robust Statistics, section 7.6.
   */
  variance(residuals: Float64Array, rank: number): number {
    const { shape, scale } = this;
    const m = residuals.length;
    let [squares, curvatures, squaredCurvatures] = [0, 0, 0];
    for (const r of residuals) {
      const u = Math.abs(r) / scale;
      squares += (r * shape.weight(u)) ** 2;
      curvatures += shape.curvature(u);
      squaredCurvatures += shape.curvature(u) ** 2;
    }
    const mean = curvatures / m;
    const correction = 1 + (rank / m) * (squaredCurvatures / m / mean ** 2 - 1);
    return m > rank && mean > 0 ? ((correction / mean) ** 2 * squares) / (m - rank) : NaN;
  }
}
