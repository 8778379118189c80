/** The options that describe a Jacobian, and the source that each combination of them stands for. */
import { type Callback, type Fields, readOptionalFunction } from '../../api/input/checks.js';
import { readPattern, SparseOrder } from '../../api/input/sparse.js';
import { ColouredJacobian } from './coloured.js';
import type { Derivatives, JacobianSource } from './form.js';
import { type JacobianProducts, ProductJacobian } from './products.js';
import { SuppliedJacobian } from './supplied.js';
import type { JacobianContext } from '../context.js';

export const JACOBIAN_OPTIONS = ['jacobian', 'jacobianPattern', 'jacobianProduct', 'jacobianTransposeProduct'];

/** Absent if no option says anything. The pattern is checked later, when the number of residuals is known. */
export function readDerivatives(options: Fields): Derivatives | undefined {
  const matrix = readOptionalFunction('jacobian', options.jacobian);
  const products = readProducts(options);
  if (products) return { isSupplied: true, open: (evaluator) => new ProductJacobian(evaluator, products) };
  if (!matrix && options.jacobianPattern === undefined) return undefined;
  return {
    isSupplied: matrix !== undefined,
    open: (evaluator) => openMatrix(evaluator, matrix, options.jacobianPattern),
  };
}

function readProducts(options: Fields): JacobianProducts | undefined {
  const product = readOptionalFunction('jacobianProduct', options.jacobianProduct);
  const transposeProduct = readOptionalFunction('jacobianTransposeProduct', options.jacobianTransposeProduct);
  if (!product && !transposeProduct) return undefined;
  if (!product) throw new TypeError('jacobianTransposeProduct needs jacobianProduct too');
  if (!transposeProduct) throw new TypeError('jacobianProduct needs jacobianTransposeProduct too');
  const rival = ['jacobian', 'jacobianPattern'].find((name) => options[name] !== undefined);
  if (rival) throw new TypeError(`Give either ${rival} or jacobianProduct, not both`);
  return { product, transposeProduct };
}

function openMatrix(evaluator: JacobianContext, callback: Callback | undefined, pattern: unknown): JacobianSource {
  const { m, n, differences } = evaluator;
  const readOrder = (): SparseOrder => new SparseOrder(readPattern('jacobianPattern', pattern, m, n));
  if (differences) return new ColouredJacobian(evaluator, differences, readOrder().pattern);
  return new SuppliedJacobian(evaluator, callback as Callback, pattern === undefined ? undefined : readOrder());
}
