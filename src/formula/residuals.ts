/** The problem that a list of formulas makes, as residuals or equations, with their exact Jacobian. */
import { requireArray } from '../api/input/vector.js';
import type { JacobianContext, Sample } from '../derivatives/context.js';
import { DenseJacobian } from '../derivatives/jacobian/dense.js';
import type { Derivatives, JacobianSource } from '../derivatives/jacobian/form.js';
import { JACOBIAN_OPTIONS } from '../derivatives/jacobian/options.js';
import { SparseJacobian } from '../derivatives/jacobian/sparse.js';
import type { VectorProblem } from '../problem/problem.js';
import {
  type GivenResiduals,
  readResidualCount,
  requireFiniteResiduals,
  unsuppliedDerivatives,
} from '../problem/residual-function.js';
import type { Setting } from '../problem/setting.js';
import type { Task } from '../run/task.js';
import { counted, FORMULA_VALUE } from './counted.js';
import { type Compute, firstDerivatives, scatter, sparsePattern } from './entries.js';
import { checkUsed } from './names.js';
import { readSystem, refuseDerivatives, type System } from './system.js';

export class FormulaSystem implements VectorProblem {
  readonly count: number;
  readonly isExact = true;
  readonly derivatives: Derivatives;
  private readonly system: System;
  /** What messages call the values. */
  private readonly label: string;

  /** @param usesAll - Whether every variable must occur. */
  constructor(
    private readonly setting: Setting,
    given: GivenResiduals,
    usesAll: boolean,
  ) {
    const { name, input, options } = given;
    refuseDerivatives(name, options, JACOBIAN_OPTIONS);
    const system = (this.system = readSystem(name, input, setting.variables, 'equations'));
    if (usesAll) checkUsed(system.used, system.names);
    this.count = system.count;
    this.label = `${name}(x)`;
    requireArray(this.label, new Array(this.count), readResidualCount(options));
    const entries = firstDerivatives(system, setting);
    this.derivatives = entries
      ? { isSupplied: true, open: (evaluator) => openJacobian(evaluator, system, entries) }
      : unsuppliedDerivatives(given, this.count, system.names.length);
  }

  *begin(point: Sample): Task<void> {
    yield* this.setting.monitor.call(FORMULA_VALUE, undefined);
    this.receive(point);
    requireFiniteResiduals(this.setting, this.label, point.plain.values);
  }

  request(): unknown {
    return this.setting.monitor.request(FORMULA_VALUE, undefined);
  }

  receive({ x, plain }: Sample): void {
    plain.values.set(this.system.values.run(x.values));
  }
}

function openJacobian(evaluator: JacobianContext, { first }: System, entries: Compute): JacobianSource {
  const { monitor, m, n } = evaluator;
  const byRow = first.rows.map((i, k) => i * n + first.columns[k]);
  const pattern = sparsePattern(m, n, byRow);
  if (pattern) {
    const jacobian = new SparseJacobian(evaluator, pattern);
    const write = ({ x }: Sample): void => {
      jacobian.layOut();
      jacobian.matrix.entries.values.set(entries(x.values));
    };
    return { jacobian, compute: counted(monitor, 'gradient', write) };
  }
  const jacobian = new DenseJacobian(evaluator);
  const byColumn = first.rows.map((i, k) => first.columns[k] * m + i);
  const write = ({ x }: Sample): void => void scatter(entries(x.values), byColumn, jacobian.columns.values);
  return { jacobian, compute: counted(monitor, 'gradient', write) };
}
