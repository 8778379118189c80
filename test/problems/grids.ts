// Finite-element problems of Averick, Carter, Moré and Xue, "The MINPACK-2 test problem collection", with the bounds of
// Lin and Moré, "Newton's method for large bound-constrained optimization problems", and their relatives in CUTE.
//
// The unknowns of MINPACK-2 are the values at nx × ny interior nodes. Each cell is cut into two triangles by its
// diagonal from (i + 1, j) to (i, j + 1), and the function is linear on each.
import { type Field, membrane, type Membrane, sample } from './grids-membrane.js';
import type { Point } from './problem.js';
import * as sparse from './sparse.js';
import type { FirstOrderTerms, SparseMinimization, SparseObjective } from './sparse.js';

type Box = Record<'start' | 'lower' | 'upper', Field>;

function onGrid(name: string, nx: number, ny: number, objective: SparseObjective, box: Box): SparseMinimization {
  const [start, lower, upper] = [box.start, box.lower, box.upper].map((field) => sample(nx, ny, field));
  return sparse.withinBounds(`${name} (${nx} × ${ny})`, objective, { start, lower, upper });
}

function quadratic(nx: number, ny: number, weights: Membrane): SparseObjective {
  return sparse.sparseQuadratic(nx * ny, ...membrane(nx, ny, weights));
}

/** The weights of ½∫|∇v|² − force·∫v on the unit square. */
function unitSquare(nx: number, ny: number, force: number): Membrane {
  const [hx, hy] = [1 / (nx + 1), 1 / (ny + 1)];
  return { east: () => hy / hx, north: () => hx / hy, load: () => force * hx * hy };
}

function distanceToEdge(nx: number, ny: number): Field {
  return (i, j) => Math.min(Math.min(i, nx + 1 - i) / (nx + 1), Math.min(j, ny + 1 - j) / (ny + 1));
}

/** Elastic-plastic torsion, EPT. On 120 × 120 nodes it is TORSIONA of CUTE, and from zero TORSIONB. */
export function torsion(nx: number, ny = nx, c = 5, from: 'upper' | 'zero' = 'upper'): SparseMinimization {
  const distance = distanceToEdge(nx, ny);
  return onGrid(`Torsion, c = ${c}`, nx, ny, quadratic(nx, ny, unitSquare(nx, ny, c)), {
    start: from === 'upper' ? distance : () => 0,
    lower: (i, j) => -distance(i, j),
    upper: distance,
  });
}

/** The pressure in a journal bearing, PJB. */
export function journalBearing(nx: number, ny = nx, eccentricity = 0.1): SparseMinimization {
  const [hx, hy] = [(2 * Math.PI) / (nx + 1), 20 / (ny + 1)];
  const w = (i: number): number => (1 + eccentricity * Math.cos(i * hx)) ** 3;
  // An edge lies in two triangles, each weighted by the mean of w over its vertices.
  const objective = quadratic(nx, ny, {
    east: (i) => ((hy / hx) * (w(i) + w(i + 1))) / 2,
    north: (i) => ((hx / hy) * (w(i - 1) + 4 * w(i) + w(i + 1))) / 6,
    load: (i) => eccentricity * hx * hy * Math.sin(i * hx),
  });
  const box: Box = { start: (i) => Math.sin(i * hx), lower: () => 0, upper: () => 100 };
  return onGrid(`Journal bearing, ε = ${eccentricity}`, nx, ny, objective, box);
}

/** Steady-state combustion with λ = 5, SSC. */
export function combustion(nx: number, ny = nx, lower = 0.1): SparseMinimization {
  const lambda = 5;
  const n = nx * ny;
  const heat = lambda / ((nx + 1) * (ny + 1));
  const [diffusion, stiffness] = membrane(nx, ny, unitSquare(nx, ny, 0));
  const terms: FirstOrderTerms = (x, g) => {
    let sum = nx + ny + 1;
    for (let k = 0; k < n; k++) {
      const rate = Math.exp(x[k]);
      sum += rate;
      if (g) g[k] -= heat * rate;
    }
    return diffusion(x, g) - heat * sum;
  };
  const objective = sparse.sparseObjective(n, terms, (x) => (add) => {
    stiffness(add);
    for (let k = 0; k < n; k++) add(k, k, -heat * Math.exp(x[k]));
  });
  const distance = distanceToEdge(nx, ny);
  const start: Field = (i, j) => (lambda / (lambda + 1)) * Math.sqrt(distance(i, j));
  return onGrid(`Combustion, v ≥ ${lower}`, nx, ny, objective, { start, lower: () => lower, upper: () => 1 });
}

/** The height of Enneper's surface over (x, y), by more Newton steps for its parameters than they need. */
function enneper(x: number, y: number): number {
  let [a, c] = [x, -y];
  for (let step = 0; step < 10; step++) {
    const [p, q] = [a + a * c * c - a ** 3 / 3 - x, -c - a * a * c + c ** 3 / 3 - y];
    const [pa, pc, qa, qc] = [1 + c * c - a * a, 2 * a * c, -2 * a * c, c * c - a * a - 1];
    const determinant = pa * qc - pc * qa;
    [a, c] = [a - (p * qc - q * pc) / determinant, c - (q * pa - p * qa) / determinant];
  }
  return a * a - c * c;
}

/** The minimal surface on Enneper's boundary with |v| ≤ bound, MSA. */
export function minimalSurface(nx: number, ny = nx, bound = 0.1): SparseMinimization {
  const [hx, hy] = [1 / (nx + 1), 1 / (ny + 1)];
  const area = (hx * hy) / 2;
  const width = nx + 2;
  // These two include the boundary, where there is no variable.
  const isInterior = (i: number, j: number): boolean => i > 0 && i <= nx && j > 0 && j <= ny;
  const withBoundary = (field: Field): Float64Array => sample(width, ny + 2, (i, j) => field(i - 1, j - 1));
  const variables = Int32Array.from(withBoundary((i, j) => (isInterior(i, j) ? i - 1 + nx * (j - 1) : -1)));
  const heights = withBoundary((i, j) => (isInterior(i, j) ? 0 : enneper(i * hx - 0.5, j * hy - 0.5)));

  /** Gives the variables at the right angle and at its neighbours in x and y, and the slopes towards those. */
  function forTriangles(x: Point, visit: (corner: number, a: number, b: number, p: number, q: number) => void): void {
    const at = (node: number): number => (variables[node] < 0 ? heights[node] : x[variables[node]]);
    const triangle = (corner: number, a: number, b: number): void =>
      visit(variables[corner], variables[a], variables[b], (at(a) - at(corner)) / hx, (at(b) - at(corner)) / hy);
    for (let j = 0; j <= ny; j++) {
      for (let node = j * width; node <= j * width + nx; node++) {
        triangle(node, node + 1, node + width);
        triangle(node + width + 1, node + width, node + 1);
      }
    }
  }

  const terms: FirstOrderTerms = (x, g) => {
    let sum = 0;
    forTriangles(x, (corner, a, b, p, q) => {
      const root = Math.sqrt(1 + p * p + q * q);
      sum += root;
      if (g && a >= 0) g[a] += (area * p) / (root * hx);
      if (g && b >= 0) g[b] += (area * q) / (root * hy);
      if (g && corner >= 0) g[corner] -= (area * (p / hx + q / hy)) / root;
    });
    return area * sum;
  };
  const objective = sparse.sparseObjective(nx * ny, terms, (x) => (add) => {
    // The Hessian of a triangle is a sum of weight·(difference of v)² over its three sides.
    const addSide = (from: number, to: number, weight: number): void => {
      if (from >= 0) add(from, from, weight);
      if (to >= 0) add(to, to, weight);
      if (from < 0 || to < 0) return;
      add(from, to, -weight);
      add(to, from, -weight);
    };
    forTriangles(x, (corner, a, b, p, q) => {
      const squared = 1 + p * p + q * q;
      const factor = area / (squared * Math.sqrt(squared));
      const mixed = (factor * p * q) / (hx * hy);
      addSide(corner, a, (factor * (1 + q * q)) / (hx * hx) - mixed);
      addSide(corner, b, (factor * (1 + p * p)) / (hy * hy) - mixed);
      addSide(a, b, mixed);
    });
  });

  const edge: Field = (i, j) => heights[i + width * j];
  const start: Field = (i, j) =>
    ((1 - j * hy) * edge(i, 0) + j * hy * edge(i, ny + 1) + (1 - i * hx) * edge(0, j) + i * hx * edge(nx + 1, j)) / 2;
  return onGrid(`Minimal surface, |v| ≤ ${bound}`, nx, ny, objective, {
    start,
    lower: () => -bound,
    upper: () => bound,
  });
}

/** CUTE has side × side nodes, with those of the boundary fixed at 0. The box is given in coordinates from 0 to 1. */
function onCuteGrid(name: string, side: number, force: number, box: Box): SparseMinimization {
  const h = 1 / (side - 1);
  const interior: Field = (i, j) => Number(i > 1 && i < side && j > 1 && j < side);
  const objective = quadratic(side, side, {
    east: (i, j) => (interior(i, j) + interior(i + 1, j)) / 2,
    north: (i, j) => (interior(i, j) + interior(i, j + 1)) / 2,
    load: (i, j) => force * h * h * interior(i, j),
  });
  const [start, lower, upper] = [box.start, box.lower, box.upper].map(
    (field): Field =>
      (i, j) =>
        interior(i, j) ? field((i - 1) * h, (j - 1) * h) : 0,
  );
  return onGrid(name, side, side, objective, { start, lower, upper });
}

/** TORSION1 to TORSION6 of CUTE. */
export function cuteTorsion(variant: 1 | 2 | 3 | 4 | 5 | 6, side = 122): SparseMinimization {
  const distance: Field = (x, y) => Math.min(x, 1 - x, y, 1 - y);
  return onCuteGrid(`TORSION${variant}`, side, [5, 5, 10, 10, 20, 20][variant - 1], {
    start: variant % 2 === 1 ? distance : () => 0,
    lower: (x, y) => -distance(x, y),
    upper: distance,
  });
}

/** The obstacle problems OBSTCLAE to OBSTCLBU of CUTE. The first letter gives the bounds, and the second the start. */
export function cuteObstacle(variant: 'AE' | 'AL' | 'BL' | 'BM' | 'BU', side = 125): SparseMinimization {
  const wave: Field = (x, y) => Math.sin(9.2 * x) * Math.sin(9.3 * y);
  const [lower, upper]: Field[] = variant.startsWith('A')
    ? [(x, y) => Math.sin(3.2 * x) * Math.sin(3.3 * y), () => 2000]
    : [(x, y) => wave(x, y) ** 3, (x, y) => wave(x, y) ** 2 + 0.02];
  const middle: Field = (x, y) => (lower(x, y) + upper(x, y)) / 2;
  const start = { AE: () => 1, AL: lower, BL: lower, BM: middle, BU: upper }[variant];
  return onCuteGrid(`OBSTCL${variant}`, side, 1, { start, lower, upper });
}
