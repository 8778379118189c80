/**
 * A simplex and its moves, as stated by Lagarias, Reeds, Wright and Wright, "Convergence properties of the Nelder-Mead
 * simplex method in low dimensions". The vertices know no bounds: f is called at their mirror images in the box.
 * Projecting them would flatten the simplex onto a face, which it could never leave.
 */
import type { Vector } from '../../../bindings/arrays.js';
import type { Objective } from '../../problem/objective.js';
import { type Bounds, clampTo } from '../../api/input/bounds.js';
import type { Task } from '../../run/task.js';

/** An edge that ends where f is not finite is halved up to this many times. */
const MOST_HALVINGS = 10;

interface Vertex {
  readonly x: Vector;
  value: number;
}

export class Simplex {
  private readonly pool: Vertex[];
  /** Those in use, in ascending order of value. */
  private vertices: Vertex[] = [];
  private readonly centroid: Vector;
  private readonly reflected: Vertex;
  private readonly candidate: Vertex;

  constructor(
    private readonly evaluator: Objective,
    private readonly adaptive: boolean,
  ) {
    const vertex = (): Vertex => ({ x: evaluator.workspace.vector(evaluator.n), value: Infinity });
    this.pool = Array.from({ length: evaluator.n + 1 }, vertex);
    this.centroid = evaluator.workspace.vector(evaluator.n);
    this.reflected = vertex();
    this.candidate = vertex();
  }

  private get dimension(): number {
    return this.vertices.length - 1;
  }

  /** The highest value less the lowest. */
  get spread(): number {
    return this.vertices[this.dimension].value - this.vertices[0].value;
  }

  /** Starts afresh from the current point, with `length` times each direction as an edge. */
  *span(directions: readonly Vector[], length: number): Task<void> {
    const vertices = (this.vertices = this.pool.slice(0, directions.length + 1));
    const { current } = this.evaluator;
    vertices[0].x.copyFrom(current.x);
    vertices[0].value = current.value;
    for (const [k, direction] of directions.entries()) {
      for (let halvings = 0; halvings <= MOST_HALVINGS; halvings++) {
        vertices[k + 1].x.setCombination(1, current.x, length / 2 ** halvings, direction);
        if ((yield* this.evaluate(vertices[k + 1])) < Infinity) break;
      }
    }
    this.sort();
  }

  /** Replaces the worst vertex, or else shrinks towards the best. */
  *move(): Task<void> {
    const { vertices, dimension, centroid, reflected, candidate } = this;
    // Gao and Han's coefficients are the classical ones at n = 2. At n = 1 they would shrink the simplex to a point.
    const n = this.adaptive ? Math.max(dimension, 2) : 2;
    const [expansion, contraction, shrinkage] = [1 + 2 / n, 0.75 - 0.5 / n, 1 - 1 / n];
    const worst = vertices[dimension];
    centroid.fill(0);
    for (let k = 0; k < dimension; k++) centroid.addScaled(1 / dimension, vertices[k].x);

    const value = yield* this.reach(reflected, 1);
    let successor: Vertex | undefined = reflected;
    if (value < vertices[0].value) {
      if ((yield* this.reach(candidate, expansion)) < value) successor = candidate;
    } else if (value >= worst.value) {
      successor = (yield* this.reach(candidate, -contraction)) < worst.value ? candidate : undefined;
    } else if (value >= vertices[dimension - 1].value) {
      successor = (yield* this.reach(candidate, contraction)) <= value ? candidate : undefined;
    }

    if (successor) {
      worst.x.copyFrom(successor.x);
      worst.value = successor.value;
    } else {
      for (const vertex of vertices.slice(1)) {
        vertex.x.setCombination(shrinkage, vertex.x, 1 - shrinkage, vertices[0].x);
        yield* this.evaluate(vertex);
      }
    }
    this.sort();
  }

  /** The longest edge from the best vertex, relative to each variable there or to its floor. */
  extent(floor: Vector): number {
    const [best, ...others] = this.vertices;
    const edge = this.candidate.x;
    return others.reduce((longest, { x }) => {
      edge.setCombination(1, x, -1, best.x);
      return Math.max(longest, edge.sizeRelativeTo(best.x, floor));
    }, 0);
  }

  /** Tries the point that lies t times as far beyond the centroid as the worst vertex lies before it. */
  private reach(vertex: Vertex, t: number): Task<number> {
    vertex.x.setCombination(1 + t, this.centroid, -t, this.vertices[this.dimension].x);
    return this.evaluate(vertex);
  }

  private *evaluate(vertex: Vertex): Task<number> {
    const { trial, bounds } = this.evaluator;
    if (!Number.isFinite(vertex.x.maxNorm())) return (vertex.value = Infinity);
    trial.x.copyFrom(vertex.x);
    if (bounds) trial.x.values.forEach((x, i, values) => (values[i] = mirror(bounds, i, x)));
    yield* this.evaluator.evaluate(trial);
    return (vertex.value = trial.value);
  }

  /** The sort is stable, so a new vertex ranks behind its equals. */
  private sort(): void {
    this.vertices.sort((a, b) => a.value - b.value || 0);
  }
}

/** Reflects x in the bounds of variable i until it lies between them. */
function mirror(bounds: Bounds, i: number, x: number): number {
  const nearest = clampTo(bounds, i, x);
  const width = bounds.upper[i] - bounds.lower[i];
  if (nearest === x || width === 0) return nearest;
  const excess = Math.abs(x - nearest) % (2 * width);
  return clampTo(bounds, i, nearest + Math.sign(nearest - x) * Math.min(excess, 2 * width - excess));
}
