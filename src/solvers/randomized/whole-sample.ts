/** The exact Jacobian from a callback that computes samples, which is asked for everything. */
import { UserDerivative } from '../../derivatives/supplied.js';
import { DenseJacobian } from '../../derivatives/jacobian/dense.js';
import type { Derivatives } from '../../derivatives/jacobian/form.js';
import { UNSTORED_DIFFERENCES } from '../../derivatives/jacobian/unstored.js';
import type { Callback } from '../../api/input/checks.js';
import { copyMatrix } from '../../api/input/matrix.js';
import { copyVector } from '../../api/input/vector.js';
import { allIndices } from '../../run/random.js';

/** A Jacobian with more entries than this, 256 MiB, is never held. Its products come from differences. */
const LARGEST_STORED = 2 ** 25;

export type Sampling = 'rows' | 'entries' | 'terms';

export function wholeSample(name: Sampling, sampled: Callback, termCount: number, m: number, n: number): Derivatives {
  if (m * n > LARGEST_STORED) return UNSTORED_DIFFERENCES;
  const everything = (): unknown => {
    if (name !== 'entries') return allIndices(name === 'rows' ? m : termCount);
    const [rows, columns, row] = [new Int32Array(m * n), new Int32Array(m * n), allIndices(n)];
    for (let i = 0; i < m; i++) {
      rows.fill(i, i * n, (i + 1) * n);
      columns.set(row, i * n);
    }
    return { rows, columns };
  };
  return {
    isSupplied: true,
    open(evaluator) {
      const jacobian = new DenseJacobian(evaluator);
      const callback: Callback = (x, out) => sampled(x, everything(), out);
      const derivative = new UserDerivative<undefined>(
        evaluator.monitor,
        evaluator.variables,
        { name, counts: 'gradient', callback },
        {
          blank: () => new Float64Array(m * n).fill(-0),
          copy(_, input) {
            const rows = new Float64Array(m * n);
            if (name === 'entries') copyVector(name, input, rows);
            else copyMatrix(name, input, m, n, rows);
            const { values } = jacobian.columns;
            for (let i = 0; i < m; i++) for (let j = 0; j < n; j++) values[j * m + i] = rows[i * n + j];
          },
        },
      );
      return { jacobian, compute: ({ x }) => derivative.fill(x, undefined) };
    },
  };
}
