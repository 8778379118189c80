// Steihaug's conjugate gradients on rᵀw + ½wᵀAw within ‖Lᵀw‖ ≤ radius, for a submatrix A and its incomplete factor L.
// Lin and Moré, "Newton's method for large bound-constrained optimization problems", section 6.
//
// The plain iteration runs on L⁻¹AL⁻ᵀ. Beside it go w and the residual Aw + r, whose norm ends it.
import { PAUSED, Progress, unspent } from '../budget';
import { at, get, getIndex, set } from '../memory';
import { normalize } from '../steps/geometry';
import { Iteration, steihaugAdvance, steihaugStart } from '../steps/steihaug';
import { axpy, copy, fill, multiplyEntries, norm } from '../vector';
import { Triangle, triangleMultiply, triangleSolve, triangleSolveTransposed } from './triangle';

/**
 * `state` is that of assembly/steps/steihaug.ts, and `work` has 3n entries. A `factor` of 0 stands for L = I.
 * `order` lists the variables of A among the n of r, w and `direction`, which is set only after nonpositive curvature.
 * It runs within a budget, as budget.ts describes, and its result is the number of products with A.
 */
export function preconditionedCg(
  state: usize,
  n: i32,
  order: usize,
  matrix: usize,
  scales: usize,
  factor: usize,
  r: usize,
  radius: f64,
  tolerance: f64,
  maxProducts: f64,
  w: usize,
  direction: usize,
  work: usize,
  place: usize,
  budget: f64,
): f64 {
  const progress = changetype<Progress>(place);
  const cg = changetype<Iteration>(state);
  const size = changetype<Triangle>(matrix).size;
  const step = work;
  const transformedStep = at(step, size);
  const along = at(transformedStep, size);
  // The two outputs are free until the end. r is read first, so it may be w.
  const residual = direction;
  const product = w;

  if (progress.result == 0) {
    for (let j = 0; j < size; j++) set(residual, j, get(r, getIndex(order, j)));
    fill(size, 0, step);
    solve(size, factor, scales, residual, along);
    steihaugStart(state, size, along, radius, 0, maxProducts, transformedStep);
  }
  while (cg.wantsProduct) {
    if (budget <= 0) return PAUSED;
    budget -= 2 * entriesOf(matrix) + 2 * entriesOf(factor) + 16.0 * size;
    progress.result++;
    solveTransposed(size, factor, scales, cg.direction, along);
    triangleMultiply(matrix, along, product);
    solve(size, factor, scales, product, cg.product);
    steihaugAdvance(state, transformedStep);
    if (cg.distance == 0) continue;
    axpy(size, cg.distance, along, step);
    axpy(size, cg.distance, product, residual);
    if (norm(size, residual) <= tolerance) break;
  }

  if (!isFinite(norm(size, step))) cg.refuse(size, step);
  scatter(size, order, step, n, w);
  if (cg.negativeCurvature) {
    normalize(size, along, along);
    scatter(size, order, along, n, direction);
  }
  return unspent(true, budget);
}

function entriesOf(triangle: usize): f64 {
  const u = changetype<Triangle>(triangle);
  return triangle ? getIndex(u.starts, u.size) : 0;
}

/** out ← L⁻¹x. */
function solve(size: i32, factor: usize, scales: usize, x: usize, out: usize): void {
  if (!factor) return copy(size, x, out);
  multiplyEntries(size, scales, x, out);
  triangleSolve(factor, out);
  multiplyEntries(size, changetype<Triangle>(factor).diagonal, out, out);
}

/** out ← L⁻ᵀx. */
function solveTransposed(size: i32, factor: usize, scales: usize, x: usize, out: usize): void {
  if (!factor) return copy(size, x, out);
  multiplyEntries(size, changetype<Triangle>(factor).diagonal, x, out);
  triangleSolveTransposed(factor, out);
  multiplyEntries(size, scales, out, out);
}

function scatter(size: i32, order: usize, x: usize, n: i32, out: usize): void {
  fill(n, 0, out);
  for (let j = 0; j < size; j++) set(out, getIndex(order, j), get(x, j));
}
