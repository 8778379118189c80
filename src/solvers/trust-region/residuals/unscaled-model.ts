import type { Task } from '../../../run/task.js';
import { GaussNewtonModel } from './gauss-newton.js';

/** The model ½‖r + Js‖² in the plain ball ‖s‖ ≤ Δ, as most papers have it. */
export class UnscaledModel extends GaussNewtonModel {
  /** Without D there is nothing to learn about the variables. */
  override *reset(): Task<void> {}

  override prepare(): void {
    super.prepare();
    this.weights.fill(1);
  }
}
