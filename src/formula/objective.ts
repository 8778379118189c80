/** The problem that a formula to minimize makes, with its exact gradient and Hessian. */
import type { HessianContext, Point } from '../derivatives/context.js';
import { clearSingularBounds, denseEntries } from '../derivatives/hessian/entries.js';
import type { HessianSource, SecondDerivatives } from '../derivatives/hessian/source.js';
import { SparseHessian, SymmetricOrder } from '../derivatives/hessian/sparse.js';
import type { ScalarProblem } from '../problem/problem.js';
import type { Setting } from '../problem/setting.js';
import type { Derivatives } from './compile.js';
import { counted, FORMULA_VALUE } from './counted.js';
import { type Compute, finiteEntries, firstDerivatives, scatter, sparsePattern } from './entries.js';
import type { System } from './system.js';

export class FormulaObjective implements ScalarProblem {
  readonly count = 1;
  readonly isExact = true;
  readonly gradient: ScalarProblem['gradient'];
  readonly second: SecondDerivatives = {};

  constructor(
    private readonly setting: Setting,
    private readonly system: System,
  ) {
    const { names, first, second } = system;
    const slopes = firstDerivatives(system, setting);
    if (!slopes) return;
    this.gradient = counted(setting.monitor, 'gradient', ({ x, gradient }: Point) => {
      scatter(slopes(x.values), first.columns, gradient.values);
    });
    const gradientAt: Compute = (x) => scatter(slopes(x), first.columns, new Array<number>(names.length));
    const entries = second && finiteEntries(second, gradientAt, setting);
    if (entries) this.second = { hessian: (evaluator) => openHessian(evaluator, second, entries) };
  }

  request(): unknown {
    return this.setting.monitor.request(FORMULA_VALUE, undefined);
  }

  receive({ x, plain }: Point): void {
    plain.values[0] = this.system.values.run(x.values)[0];
  }
}

/** @param triangle - Computes the entries of the lower triangle, which lie at `rows` and `columns`. */
function openHessian(evaluator: HessianContext, { rows, columns }: Derivatives, triangle: Compute): HessianSource {
  const { workspace, monitor, n } = evaluator;
  // The entry of the triangle for each place in the matrix, counted row by row.
  const sources = new Map<number, number>();
  rows.forEach((i, k) => sources.set(i * n + columns[k], k).set(columns[k] * n + i, k));
  const places = [...sources.keys()].sort((p, q) => p - q);
  const order = places.map((place) => sources.get(place) as number);
  const pattern = sparsePattern(n, n, places);
  const sparse = pattern && new SparseHessian(workspace, new SymmetricOrder(pattern));
  const dense = sparse ? undefined : workspace.matrix(n, n);

  const compute = counted(monitor, 'hessian', ({ x }: Point) => {
    const lower = triangle(x.values);
    const entries = order.map((k) => lower[k]);
    if (dense) {
      scatter(entries, places, dense.values);
      clearSingularBounds(evaluator, denseEntries(dense));
    } else if (sparse) {
      sparse.layOut();
      sparse.order.copy('hessian', entries, sparse.matrix.entries.values);
      clearSingularBounds(evaluator, sparse.entries);
    }
  });
  return { dense, sparse, update: () => compute(evaluator.current) };
}
