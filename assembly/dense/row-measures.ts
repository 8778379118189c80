// What a least-squares method needs of each new Jacobian, in one pass over it. No workspace.
import { at, get, set, sumLanes } from '../memory';
import { SMALLEST_SAFE_SUM } from '../range';
import { norm } from '../vector';
import { addTimes } from './matrix-vector';

/** norms_i ← ‖row i‖ and products ← Ax, for a row-major m × n matrix with no gaps. */
export function measureRows(m: i32, n: i32, a: usize, x: usize, norms: usize, products: usize): void {
  for (let i = 0; i < m; i++) {
    const row = at(a, i * n);
    let lowSquares = f64x2.splat(0);
    let highSquares = lowSquares;
    let lowProducts = lowSquares;
    let highProducts = lowSquares;
    let j = 0;
    for (; j + 4 <= n; j += 4) {
      const low = v128.load(at(row, j));
      const high = v128.load(at(row, j), 16);
      lowSquares = addTimes(lowSquares, low, low);
      highSquares = addTimes(highSquares, high, high);
      lowProducts = addTimes(lowProducts, low, v128.load(at(x, j)));
      highProducts = addTimes(highProducts, high, v128.load(at(x, j), 16));
    }
    let squares = sumLanes(f64x2.add(lowSquares, highSquares));
    let product = sumLanes(f64x2.add(lowProducts, highProducts));
    for (; j < n; j++) {
      squares += get(row, j) * get(row, j);
      product += get(row, j) * get(x, j);
    }
    set(norms, i, squares > SMALLEST_SAFE_SUM && squares < Infinity ? sqrt(squares) : norm(n, row));
    set(products, i, product);
  }
}
