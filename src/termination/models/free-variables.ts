/** Splits the variables into those that a bound holds and those on which the Newton step is taken. */
import type { Vector } from '../../../bindings/arrays.js';
import type { Evaluator } from '../../problem/evaluator.js';
import type { NewtonStep } from '../local-model.js';

/** A slope that the curvature outweighs within this fraction of the variable's size may be an error. */
const FAINT_SLOPE = 1e-6;

export class FreeVariables {
  /** 1 for a free variable, else 0. */
  readonly mask: Vector;

  constructor(private readonly evaluator: Evaluator) {
    this.mask = evaluator.workspace.vector(evaluator.n);
  }

  /** Holds each variable that its slope presses against a bound, unless its curvature would stop it short of that. */
  choose(curvatures: Vector): void {
    const { evaluator } = this;
    if (!evaluator.bounds) return this.mask.fill(1);
    const [mask, g, c] = [this.mask.values, evaluator.current.gradient.values, curvatures.values];
    for (let i = 0; i < evaluator.n; i++) {
      const room = evaluator.roomDownhill(i);
      mask[i] = room === 0 || (evaluator.isNegligible(i, room) && room * c[i] < Math.abs(g[i])) ? 0 : 1;
    }
  }

  /** Also holds the variables that this step would push through the bound that they lie on. False if there are none. */
  holdAgainst(step: Vector): boolean {
    const { bounds, current } = this.evaluator;
    if (!bounds) return false;
    const [mask, x] = [this.mask.values, current.x.values];
    let isChanged = false;
    step.values.forEach((move, i) => {
      if (move === 0 || mask[i] === 0 || x[i] !== (move < 0 ? bounds.lower[i] : bounds.upper[i])) return;
      mask[i] = 0;
      isChanged = true;
    });
    return isChanged;
  }

  /** Frees the variables whose multiplier is so faint that the point may be a saddle. False if there are none. */
  releaseFaint(curvatures: Vector): boolean {
    const { evaluator } = this;
    const { bounds, current, valueScale } = evaluator;
    if (!bounds) return false;
    const [mask, g] = [this.mask.values, current.gradient.values];
    let isChanged = false;
    curvatures.values.forEach((curvature, i) => {
      const size = evaluator.size(i);
      if (mask[i] === 1 || bounds.lower[i] === bounds.upper[i]) return;
      if (Math.abs(g[i]) > FAINT_SLOPE * (curvature * size || valueScale / size)) return;
      mask[i] = 1;
      isChanged = true;
    });
    return isChanged;
  }

  /** Adds to a step in the free variables the way that the others have left to their bounds. */
  complete(newton: NewtonStep): void {
    const { evaluator } = this;
    if (!evaluator.bounds) return;
    const [mask, g, step] = [this.mask.values, evaluator.current.gradient.values, newton.step.values];
    for (let i = 0; i < evaluator.n; i++) {
      if (mask[i] === 1) continue;
      const room = evaluator.roomDownhill(i);
      step[i] = evaluator.isNegligible(i, room) ? -Math.sign(g[i]) * room : 0;
      newton.decrease -= g[i] * step[i];
    }
  }

  /** Keeps a direction from moving any variable that lies on a bound. False if it moved none. */
  exclude(direction: Vector): boolean {
    const { bounds, current } = this.evaluator;
    if (!bounds) return false;
    const x = current.x.values;
    let isChanged = false;
    direction.values.forEach((move, i, all) => {
      if (move === 0 || (x[i] !== bounds.lower[i] && x[i] !== bounds.upper[i])) return;
      all[i] = 0;
      isChanged = true;
    });
    return isChanged;
  }
}
