// Minimizes ‖Rs + b‖ within ‖Ds‖ ≤ radius over the free variables, with the least ‖Ds‖ if their columns are dependent.
//
// Pivoted QR of the columns at unit length decides the rank, so that neither units nor D bear on it, and leaves a
// trapezoid T. In the variables z = Ds the matrix is TW, with the weights W = diag(‖R_j‖/D_j). Orthogonal
// transformations make that a nonsingular lower triangle, on which the region is still a ball.
import { beginPivotedQr, pivotedQrStep, qr } from '../dense/qr';
import { applyQ, applyQTransposed, makeReflector, reflect } from '../dense/reflectors';
import { at, EPSILON, get, getIndex, set, setIndex } from '../memory';
import { copy, fill, norm, swap } from '../vector';
import { DampedTriangle } from './damped-triangle';
import { normalize } from './geometry';

const HEADER_ENTRIES = 6;

/** What reflections leave of a unit column that they should annihilate, for each of its rows. */
const REFLECTION_ERROR: f64 = 4 * EPSILON;

/** What the factorization does next. */
enum Stage {
  RevealRank,
  PivotByWeight,
  Compress,
  Factored,
}

/** The factorization, of 14 + n(4n + 10) entries. Its matrices are stored by columns, n entries apart. */
@unmanaged
export class FreeColumns {
  /** The rank tolerance of the factorization; NaN while there is none. */
  tolerance: f64;
  n: i32;
  /** The rows of R that can be nonzero. */
  rows: i32;
  /** The number of free variables. */
  count: i32;
  /** The number of rows of T. */
  pivots: i32;
  /** The order of the triangle. */
  rank: i32;
  private stage: Stage;
  /** The next column of the stage. */
  private cursor: i32;

  get isFactored(): bool {
    return this.stage == Stage.Factored;
  }

  /** The iteration for the damping, which `beginSolve` starts. It lies in the workspace. */
  get damped(): DampedTriangle {
    return changetype<DampedTriangle>(this.work);
  }

  /** Forgets the factorization. */
  reset(n: i32, rows: i32): void {
    this.tolerance = NaN;
    this.n = n;
    this.rows = rows;
    this.rank = 0;
  }

  /** Begins to factor the columns j with freeScale_j = D_j > 0, unless the present factorization is of just those. */
  beginFactoring(triangle: usize, freeScale: usize, tolerance: f64): void {
    const n = this.n;
    if (tolerance == this.tolerance && isSame(n, freeScale, this.freeScale)) return;
    this.tolerance = tolerance;
    copy(n, freeScale, this.freeScale);
    let count = 0;
    for (let j = 0; j < n; j++) {
      if (!(get(freeScale, j) > 0)) continue;
      normalize(this.rows, at(triangle, j * n), at(this.unit, count * n));
      setIndex(this.variables, count++, j);
    }
    this.count = count;
    beginPivotedQr(this.rows, count, this.unit, n, this.byIndependence, this.work);
    this.stage = Stage.RevealRank;
    this.cursor = 0;
  }

  /** Takes the factorization one column further, or through its last stage. Returns the work. */
  advance(columnNorms: usize): f64 {
    const j = this.cursor++;
    if (this.stage == Stage.Compress) {
      this.compressTrapezoid();
      this.stage = Stage.Factored;
      return <f64>this.count * this.rank * this.rank;
    }
    if (this.stage == Stage.PivotByWeight) this.pivotByWeight(j);
    else if (j == min(this.rows, this.count)) this.decideRank(columnNorms);
    else pivotedQrStep(this.rows, this.count, this.unit, this.n, this.unitTau, this.byIndependence, this.work, j);
    return 2.0 * (this.rows - j) * (this.count - j);
  }

  /** Begins a solve with the finished factorization. Overwrites b. */
  beginSolve(b: usize, radius: f64, accuracy: f64): void {
    const n = this.n;
    applyQTransposed(this.rows, this.pivots, this.unit, n, this.unitTau, b);
    if (this.pivots == this.count) reverse(this.count, b);
    else applyQTransposed(this.pivots, this.rank, this.graded, n, this.gradedTau, b);
    this.damped.begin(this.rank, this.lower, n, b, radius, accuracy, this.solution);
  }

  /** Once `damped` is solved, sets the free entries of s, and returns the damping √λ. */
  endSolve(s: usize): f64 {
    const count = this.count;
    const z = this.solution;
    fill(count - this.rank, 0, at(z, this.rank));
    if (this.pivots == count) reverse(count, z);
    else applyQ(count, this.rank, this.lower, this.n, this.lowerTau, z);
    for (let j = 0; j < count; j++) {
      const variable = getIndex(this.variables, j);
      set(s, variable, get(z, j) / get(this.freeScale, variable));
    }
    return this.damped.damping;
  }

  /** Takes the variables whose columns depend on the others out of a free set. Returns whether there were any. */
  removeDependent(freeScale: usize): bool {
    for (let j = this.pivots; j < this.count; j++) set(freeScale, getIndex(this.byIndependence, j), 0);
    return this.pivots < this.count;
  }

  /** Reads the rank from the pivoted QR, and chooses how TW becomes a triangle. */
  private decideRank(columnNorms: usize): void {
    const n = this.n;
    const count = this.count;
    const order = this.byIndependence;
    for (let j = 0; j < count; j++) {
      const variable = getIndex(this.variables, getIndex(order, j));
      setIndex(order, j, variable);
      set(this.weights, j, get(columnNorms, variable) / get(this.freeScale, variable));
    }
    copy(n, order, this.variables);

    let pivots = 0;
    while (pivots < min(this.rows, count) && abs(get(this.unit, pivots * n + pivots)) > this.tolerance) pivots++;
    this.pivots = this.rank = pivots;
    if (pivots == count) {
      this.reverseTriangle();
      this.stage = Stage.Factored;
      return;
    }
    for (let j = 0; j < count; j++) {
      fill(pivots, 0, at(this.graded, j * n));
      copy(min(j + 1, pivots), at(this.unit, j * n), at(this.graded, j * n));
    }
    this.stage = Stage.PivotByWeight;
    this.cursor = 0;
  }

  /** A square TW is a lower triangle once its rows and its columns are in reverse order. */
  private reverseTriangle(): void {
    const n = this.n;
    const last = this.count - 1;
    for (let j = 0; j <= last; j++) {
      const column = at(this.unit, j * n);
      const weight = get(this.weights, j);
      for (let i = 0; i <= j; i++) set(this.lower, (last - i) * n + last - j, weight * get(column, i));
    }
  }

  /**
   * Step i of a second factorization of T, which takes heavy columns first, and clears what is left of a column once
   * it depends on those before it. Otherwise the least ‖z‖ would lie along the rounding errors of heavy columns, which
   * can outweigh a light column.
   * Hough and Vavasis, "Complete orthogonal decomposition for weighted least squares".
   */
  private pivotByWeight(i: i32): void {
    const n = this.n;
    const height = this.pivots;
    const graded = this.graded;
    const heaviest = i < height ? this.findHeaviest(i) : -1;
    if (heaviest < 0) {
      this.rank = i;
      this.stage = Stage.Compress;
      return;
    }
    swap(height, at(graded, i * n), at(graded, heaviest * n));
    swap(1, at(this.weights, i), at(this.weights, heaviest));
    const variable = getIndex(this.variables, heaviest);
    setIndex(this.variables, heaviest, getIndex(this.variables, i));
    setIndex(this.variables, i, variable);

    const pivot = at(graded, i * n + i);
    set(this.gradedTau, i, makeReflector(height - i, pivot));
    reflect(height - i, pivot, get(this.gradedTau, i), this.count - i - 1, at(pivot, n), n);
  }

  /** The column from i on with the most weight from row i down, or −1. Clears the negligible ones. */
  private findHeaviest(i: i32): i32 {
    const negligible = max(this.tolerance, <f64>this.rows * REFLECTION_ERROR);
    let heaviest = -1;
    let largest: f64 = 0;
    for (let j = i; j < this.count; j++) {
      const rest = at(this.graded, j * this.n + i);
      const length = norm(this.pivots - i, rest);
      if (length <= negligible) {
        fill(this.pivots - i, 0, rest);
      } else if (length * get(this.weights, j) > largest) {
        largest = length * get(this.weights, j);
        heaviest = j;
      }
    }
    return heaviest;
  }

  /** Factors (TW)ᵀ = Z[Lᵀ; 0]. Then z = Z[u; 0] has the least norm among those with TWz = Lu, and ‖z‖ = ‖u‖. */
  private compressTrapezoid(): void {
    const n = this.n;
    for (let i = 0; i < this.rank; i++) {
      const row = at(this.lower, i * n);
      fill(i, 0, row);
      for (let j = i; j < this.count; j++) set(row, j, get(this.weights, j) * get(this.graded, j * n + i));
    }
    qr(this.count, this.rank, this.lower, n, this.lowerTau);
  }

  private vector(index: i32): usize {
    return at(changetype<usize>(this), HEADER_ENTRIES + index * this.n);
  }

  private get freeScale(): usize {
    return this.vector(0);
  }

  /** The free variables in the order of the rank decision, and in the order of the trapezoid's columns. */
  private get byIndependence(): usize {
    return this.vector(1);
  }

  private get variables(): usize {
    return this.vector(2);
  }

  private get weights(): usize {
    return this.vector(3);
  }

  private get solution(): usize {
    return this.vector(4);
  }

  /** The three QR factorizations: of the unit columns, of T by weight, and of (TW)ᵀ, which holds L by rows. */
  private get unitTau(): usize {
    return this.vector(5);
  }

  private get gradedTau(): usize {
    return this.vector(6);
  }

  private get lowerTau(): usize {
    return this.vector(7);
  }

  private get unit(): usize {
    return this.vector(8);
  }

  private get graded(): usize {
    return this.vector(8 + this.n);
  }

  private get lower(): usize {
    return this.vector(8 + 2 * this.n);
  }

  /** 8 + n(n + 2) entries. */
  private get work(): usize {
    return this.vector(8 + 3 * this.n);
  }
}

function isSame(n: i32, x: usize, y: usize): bool {
  for (let i = 0; i < n; i++) if (get(x, i) != get(y, i)) return false;
  return true;
}

function reverse(n: i32, x: usize): void {
  for (let i = 0; i < n / 2; i++) swap(1, at(x, i), at(x, n - 1 - i));
}
