/** When a scalar function has been minimized, and when it has no minimum. */
import type { Vector } from '../../bindings/arrays.js';
import { ValueProducts } from '../derivatives/hessian/value-products.js';
import type { Objective } from '../problem/objective.js';
import type { Outcome } from '../run/outcome.js';
import type { Task } from '../run/task.js';
import { Certificate } from './certificate.js';
import type { Convergence, Proposal, Verdict } from './convergence.js';
import { judgeDivergence } from './divergence.js';
import type { LocalModel } from './local-model.js';
import { ProductIteration, sparseIteration } from './models/hessian-iterations.js';
import { HESSIAN_ERROR, HessianMatrixModel } from './models/hessian-matrix.js';
import { HessianProductsModel } from './models/hessian-products.js';
import { Trigger } from './trigger.js';

/** What the test may use of a solver. */
export interface Minimizer {
  /** The scale in which it sees each variable. */
  readonly scale: Vector;
  /** What its steps come from. A solver that goes by values alone gets no Newton steps from the certificate either. */
  readonly stepsBy: 'values' | 'gradient' | 'dense Hessian' | 'sparse Hessian';
}

export class MinimumTest implements Convergence {
  private readonly trigger: Trigger;
  private readonly certificate: Certificate;

  constructor(
    private readonly evaluator: Objective,
    solver: Minimizer,
  ) {
    this.trigger = new Trigger(evaluator, solver.stepsBy.endsWith('Hessian'));
    this.certificate = new Certificate(evaluator, localModel(evaluator, solver), solver.stepsBy !== 'values');
  }

  isNear(proposal: Proposal): boolean {
    return this.trigger.isNear(proposal);
  }

  *examine(isStuck: boolean): Task<Verdict> {
    const { evaluator, trigger } = this;
    const verdict = trigger.note(yield* this.certificate.examine(trigger.fire(isStuck)));
    return typeof verdict === 'object' && verdict.status === 'stalled'
      ? (judgeDivergence(evaluator, true) ?? verdict)
      : verdict;
  }

  divergence(): Outcome | undefined {
    return judgeDivergence(this.evaluator, false);
  }
}

function localModel(evaluator: Objective, solver: Minimizer): LocalModel {
  const { curvature, differences, workspace } = evaluator;
  const error = HESSIAN_ERROR[curvature.isSupplied ? 'supplied' : differences ? 'fromValues' : 'fromGradients'];
  const raise = (): Task<boolean> => raiseOrder(evaluator);
  if (solver.stepsBy === 'dense Hessian' || curvature.isMatrixCheap) {
    return new HessianMatrixModel(evaluator, {
      matrix: curvature.reserveMatrix(),
      error,
      update: () => curvature.updateMatrix(),
      raiseOrder: raise,
      probeGradient: () => evaluator.probeGradient(),
    });
  }
  if (curvature.isSparse) return new HessianProductsModel(evaluator, sparseIteration(evaluator, error), raise);
  const products =
    differences && !curvature.isSupplied
      ? new ValueProducts(workspace, differences)
      : { error, multiply: (v: Vector, out: Vector) => curvature.multiply(v, out) };
  return new HessianProductsModel(evaluator, new ProductIteration(evaluator, products, solver.scale), raise);
}

function* raiseOrder(evaluator: Objective): Task<boolean> {
  const isRaised = evaluator.raiseOrder() && (yield* evaluator.differentiate(evaluator.current));
  // Second differences take their steps from the first ones.
  return evaluator.curvature.raiseOrder() || isRaised;
}
