/** The defaults of `minimize`: a fast method, and where that stalls or takes long, a sturdier one from the best point. */
import { limitedMemoryBfgs } from '../methods/limited-memory-bfgs.js';
import { newton, newtonOn } from '../methods/newton.js';
import { nonmonotonePenalty } from '../methods/nonmonotone-penalty.js';
import { once } from '../methods/once.js';
import { tron } from '../methods/tron.js';
import type { Method } from '../problem/method.js';
import type { Objective } from '../problem/objective.js';
import { assembledHessian, exactHessian } from '../solvers/trust-region/models/hessian.js';
import { alone, type Schedule, type Strategy } from './schedule.js';

/** A run that is much longer than usual is ill-conditioned, and then a Hessian by differences pays for itself. */
const usualSteps = (n: number): number => 150 + 20 * n;

/** Conjugate gradients then take more products than the whole matrix does. Up to this size its factorization is cheap. */
const LARGEST_ILL_CONDITIONED = 150;

/** The method for a problem with constraints. */
export const defaultPenalty = /* @__PURE__ */ once(nonmonotonePenalty);

const defaultNewton = /* @__PURE__ */ once(newton);
const defaultQuasiNewton = /* @__PURE__ */ once(limitedMemoryBfgs);
const defaultTron = /* @__PURE__ */ once(tron);
const newtonWithinBounds = /* @__PURE__ */ once(() => tron({ model: exactHessian() }));
const assembledNewton = /* @__PURE__ */ once(() => newtonOn(assembledHessian));
const assembledTron = /* @__PURE__ */ once(() => tron({ model: assembledHessian }));

/** For a problem without constraints. The choice comes late, since only a call shows whether `hessian` is sparse. */
export function defaultMinimize({ bounds }: Objective): Strategy<Objective> {
  return { name: bounds ? 'tron' : 'newton', schedule };
}

function schedule({ curvature, bounds, n }: Objective): Schedule<Objective> {
  if (curvature.isSparse) return alone(defaultTron());
  if (!curvature.isSupplied) {
    const fast = bounds ? defaultTron() : defaultQuasiNewton();
    if (n <= LARGEST_ILL_CONDITIONED) return fastThenSturdy(fast, newtonOnMatrix(bounds), n);
    return fastThenSturdy(fast, bounds ? newtonWithinBounds() : defaultNewton(), n);
  }
  const method = bounds ? defaultTron() : defaultNewton();
  if (!curvature.isMatrixFree || !curvature.isMatrixCheap) return alone(method);
  // Near a singular minimum, conjugate gradients end once they have dealt with the rounding of the stiff directions.
  return fastThenSturdy(method, newtonOnMatrix(bounds), n);
}

function newtonOnMatrix(bounds: Objective['bounds']): Method<Objective> {
  return bounds ? assembledTron() : assembledNewton();
}

function fastThenSturdy(fast: Method<Objective>, sturdy: Method<Objective>, n: number): Schedule<Objective> {
  return [
    { method: fast, from: 'current', budget: { steps: usualSteps(n) } },
    { method: sturdy, from: 'best' },
  ];
}
