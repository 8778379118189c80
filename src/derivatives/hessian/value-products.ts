/**
 * The diagonal of the Hessian, and its product with a vector, from values of f alone. With a step hᵢ for each variable,
 * (Hv)ᵢ ≈ (f(x + tv + hᵢeᵢ) − f(x + tv) − f(x + hᵢeᵢ) + f(x)) / (t·hᵢ), which takes n + 1 new values per product.
 */
import type { Vector } from '../../../bindings/arrays.js';
import type { Workspace } from '../../../bindings/workspace.js';
import { clampTo } from '../../api/input/bounds.js';
import { perform, type Task } from '../../run/task.js';
import type { Differences } from '../differences/differences.js';
import { representable } from '../differences/stencil.js';

/** About ∛ε, which balances truncation against rounding in a one-sided second difference. */
const STEP = 1e-5;

export class ValueProducts {
  /** The relative error of a product. */
  readonly error = 10 * STEP;
  /** x, moved so far inside the bounds that all samples fit. */
  private readonly centre: Vector;
  private readonly steps: Vector;
  /** f(x + hᵢeᵢ) − f(x). */
  private readonly changes: Vector;

  constructor(
    workspace: Workspace,
    private readonly differences: Differences,
  ) {
    const { length: n } = differences.sampler.x;
    this.centre = workspace.vector(n);
    this.steps = workspace.vector(n);
    this.changes = workspace.vector(n);
  }

  /** Moves to the point x, and writes the diagonal there. */
  *prepare(x: Vector, diagonal: Vector): Task<void> {
    const { centre, steps, changes, differences } = this;
    const { bounds } = differences.sampler;
    x.values.forEach((entry, i) => {
      const [lower, upper] = bounds ? [bounds.lower[i], bounds.upper[i]] : [-Infinity, Infinity];
      const step = Math.min(STEP * differences.length(i, entry), (upper - lower) / 4);
      centre.values[i] = clampTo(bounds, i, Math.min(Math.max(entry, lower + 2 * step), upper - 2 * step));
      steps.values[i] = representable(centre.values[i], step);
    });
    differences.sampler.x.copyFrom(centre);
    yield* this.sampleAxes(1, changes);
    yield* this.sampleAxes(-1, diagonal);
    steps.values.forEach((h, i) => (diagonal.values[i] = h && (diagonal.values[i] + changes.values[i]) / h / h));
  }

  /** out ← Hv. */
  *multiply(v: Vector, out: Vector): Task<void> {
    const { centre, steps, changes } = this;
    const { x, bounds } = this.differences.sampler;
    const t = 1 / v.values.reduce((most, entry, i) => Math.max(most, Math.abs(entry / steps.values[i]) || 0), 0);
    if (!(t > 0 && t < Infinity)) return out.fill(0);
    centre.values.forEach((entry, i) => (x.values[i] = clampTo(bounds, i, entry + t * v.values[i])));
    yield* this.sampleAxes(1, out);
    steps.values.forEach((h, i) => (out.values[i] = h && (out.values[i] - changes.values[i]) / t / h));
  }

  /** Writes how f changes over each step, from the point that stands in the sampler. */
  private *sampleAxes(sign: number, out: Vector): Task<void> {
    const { sampler } = this.differences;
    const base = (yield* perform(sampler.evaluate())).values[0];
    for (let i = 0; i < out.length; i++) {
      const [x, step] = [sampler.x.values[i], this.steps.values[i]];
      sampler.x.values[i] = clampTo(sampler.bounds, i, x + sign * step);
      const change = step && (yield* perform(sampler.evaluate())).values[0] - base;
      out.values[i] = change;
      sampler.x.values[i] = x;
    }
  }
}
