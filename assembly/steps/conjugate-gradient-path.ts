// The polygon through the conjugate-gradient iterates of gᵀs + ½sᵀBs, kept so that its point for any smaller radius
// takes no product. Xiao and Zhou, "Nonmonotone trust region methods with curvilinear path in unconstrained
// optimization", (4.1) to (4.9).
//
// When the storage is full, a vertex gives way to the chord between its neighbours. An iterate minimizes the model on
// a subspace that contains all earlier ones, so along a chord, as along a leg, the length grows and the model falls in
// a parabola that is level at the far end. The first leg, on which convergence rests, and the last one always stay.
import { unspent } from '../budget';
import { at, get, getIndex, set, setIndex } from '../memory';
import { combine, copy, dot, fill } from '../vector';
import { distanceToBoundary, normalize } from './geometry';
import { applyOperator, iterationWork, OperatorKind } from './operator';
import { Report } from './report';
import { Iteration, steihaugAdvance, steihaugStart } from './steihaug';

const HEADER_ENTRIES = 8;

/**
 * The state, of 8 + (capacity + 1)(n + 3) entries and then those of Steihaug's iteration. After these fields come the
 * table of slots, and then the slots: a vertex with its length and its decrease. Vertex 0 is the origin.
 */
@unmanaged
class Path extends Report {
  /** The rate at which the model falls at the start of the last leg. */
  lastDescent: f64;
  n: i32;
  /** The most legs, from 3. */
  capacity: i32;
  legs: i32;

  get table(): usize {
    return at(changetype<usize>(this), HEADER_ENTRIES);
  }

  slot(index: i32): usize {
    return at(this.table, this.capacity + 1 + index * (this.n + 2));
  }

  get iteration(): Iteration {
    return changetype<Iteration>(this.slot(this.capacity + 1));
  }

  vertex(i: i32): usize {
    return this.slot(getIndex(this.table, i));
  }

  lengthAt(i: i32): f64 {
    return get(this.vertex(i), this.n);
  }

  decreaseAt(i: i32): f64 {
    return get(this.vertex(i), this.n + 1);
  }
}

/** Begins a path that reaches as far as the radius. `tip` follows its end. Returns whether a product is wanted. */
export function pathStart(
  state: usize,
  n: i32,
  capacity: i32,
  g: usize,
  radius: f64,
  tolerance: f64,
  maxProducts: f64,
  tip: usize,
): bool {
  const path = changetype<Path>(state);
  path.n = n;
  path.capacity = capacity;
  path.legs = 0;
  for (let i = 0; i <= capacity; i++) setIndex(path.table, i, i);
  fill(n + 2, 0, path.vertex(0));
  return steihaugStart(changetype<usize>(path.iteration), n, g, radius, tolerance, maxProducts, tip);
}

/** Adds a leg, given the product. Returns whether another product is wanted. */
export function pathAdvance(state: usize, tip: usize): bool {
  const path = changetype<Path>(state);
  const cg = path.iteration;
  const descent = (cg.gradientNorm * cg.residualRatio) / cg.stretch;
  const wanted = steihaugAdvance(changetype<usize>(cg), tip);
  if (path.legs == path.capacity) dropVertex(path);
  const vertex = path.vertex(++path.legs);
  copy(path.n, tip, vertex);
  set(vertex, path.n, cg.length);
  set(vertex, path.n + 1, cg.predictedDecrease);
  path.lastDescent = descent;
  return wanted;
}

/** Radii shrink by factors, so the vertex to go is the one whose neighbours differ by the least factor in length. */
function dropVertex(path: Path): void {
  let dropped = 2;
  let least = Infinity;
  for (let i = 2; i < path.legs; i++) {
    const factor = path.lengthAt(i + 1) / path.lengthAt(i - 1);
    if (factor < least) {
      least = factor;
      dropped = i;
    }
  }
  const freed = getIndex(path.table, dropped);
  for (let i = dropped; i < path.legs; i++) setIndex(path.table, i, getIndex(path.table, i + 1));
  setIndex(path.table, path.legs--, freed);
}

/** Adds legs with the products of an operator, within a budget, as budget.ts describes. */
export function pathResume(state: usize, kind: OperatorKind, operator: usize, tip: usize, budget: f64): f64 {
  const cg = changetype<Path>(state).iteration;
  for (; cg.wantsProduct && budget > 0; budget -= iterationWork(kind, cg.n)) {
    applyOperator(kind, cg.n, operator, cg.direction, cg.product);
    pathAdvance(state, tip);
  }
  return unspent(!cg.wantsProduct, budget);
}

/** step ← the first point of the path at the distance `radius`, or its end if there is none. Lemma 3.1. */
export function pathPoint(state: usize, radius: f64, step: usize): void {
  const path = changetype<Path>(state);
  const cg = path.iteration;
  const n = path.n;
  let leg = 1;
  while (leg <= path.legs && path.lengthAt(leg) <= radius) leg++;
  if (leg > path.legs) {
    copy(n, path.vertex(path.legs), step);
    memory.copy(state, changetype<usize>(cg), offsetof<Report>());
    return;
  }

  const from = path.vertex(leg - 1);
  combine(n, 1, path.vertex(leg), -1, from, step);
  const span = normalize(n, step, step);
  const distance = distanceToBoundary(path.lengthAt(leg - 1), dot(n, from, step), radius);
  combine(n, 1, from, distance, step, step);

  // The model is a parabola, known by its fall over the whole leg and by the fall of its tangent at the start.
  const isLast = leg == path.legs;
  const fall = path.decreaseAt(leg) - path.decreaseAt(leg - 1);
  const tangentFall = isLast ? span * path.lastDescent : 2 * fall;
  const fraction = distance / span;
  path.predictedDecrease = path.decreaseAt(leg - 1) + fraction * (tangentFall + fraction * (fall - tangentFall));
  path.length = radius;
  path.onBoundary = 1;
  path.negativeCurvature = isLast ? cg.negativeCurvature : 0;
  path.multiplier = 0;
}
