// Convex quadratics of any size, most from Andrei, "An Unconstrained Optimization Test Functions Collection".
// Indices count from 0.
import { type Curvature, type Minimization, repeated, sized, type Terms } from './assemble.js';
import { type Point, tabulate } from './problem.js';

/** Σ weight(i) x_i². */
function diagonal(n: number, weight: (i: number) => number): Terms {
  const weights = Float64Array.from(tabulate(n, weight));
  return (x, g, H) => {
    let f = 0;
    for (let i = 0; i < n; i++) {
      f += weights[i] * x[i] ** 2;
      if (g) g[i] += 2 * weights[i] * x[i];
      H?.add(i, i, 2 * weights[i]);
    }
    return f;
  };
}

/** The term weight (Σ coefficients[k] x[first + k · stride] − target)². */
function squareOf(coefficients: Point, { target = 0, stride = 1 } = {}) {
  const indices = new Int32Array(coefficients.length);
  return (weight: number, first: number, x: Point, g?: Float64Array, H?: Curvature): number => {
    let residual = -target;
    for (let k = 0; k < indices.length; k++) {
      indices[k] = first + k * stride;
      residual += coefficients[k] * x[indices[k]];
    }
    if (g) for (let k = 0; k < indices.length; k++) g[indices[k]] += 2 * weight * residual * coefficients[k];
    H?.addOuter(2 * weight, coefficients, indices);
    return weight * residual ** 2;
  };
}

const distanceFromOne = squareOf([1], { target: 1 });

export function diagonal4(n: number): Minimization {
  const terms = diagonal(n, (i) => (i % 2 === 0 ? 0.5 : 50));
  return sized('Diagonal 4', repeated(n, 1, 1), [0], terms);
}

export function power(n: number): Minimization {
  const terms = diagonal(n, (i) => (i + 1) ** 2);
  return sized('POWER', repeated(n, 1), [0], terms);
}

/** ½ Σ d_i x_i², with d spaced evenly in its logarithm from 1 to `condition`. */
export function logSpacedQuadratic(n: number, condition = 1e4): Minimization {
  const terms = diagonal(n, (i) => condition ** (i / (n - 1)) / 2);
  return sized('Log-spaced quadratic', repeated(n, 1), [0], terms);
}

/** Σ x_i² + 100 x_{i+1}² + 100 x_{i+2}², gathered by variable. */
export function dqdrtic(n: number): Minimization {
  const opensTerm = (i: number): number => (i >= 0 && i < n - 2 ? 1 : 0);
  const terms = diagonal(n, (i) => opensTerm(i) + 100 * opensTerm(i - 1) + 100 * opensTerm(i - 2));
  return sized('DQDRTIC', repeated(n, 3), [0], terms);
}

function perturbed(name: string, n: number, perturbation: ReturnType<typeof squareOf>): Minimization {
  const squares = diagonal(n, (i) => i + 1);
  return sized(name, repeated(n, 0.5), [0], (x, g, H) => squares(x, g, H) + perturbation(0.01, 0, x, g, H));
}

export const perturbedQuadratic = (n: number): Minimization =>
  perturbed('Perturbed quadratic', n, squareOf(repeated(n, 1)));

export const almostPerturbedQuadratic = (n: number): Minimization =>
  perturbed('Almost perturbed quadratic', n, squareOf([1, 1], { stride: n - 1 }));

export function perturbedTridiagonal(n: number): Minimization {
  const squares = diagonal(n, (i) => (i < n - 1 ? i + 1 : 0));
  const triple = squareOf([1, 1, 1]);
  return sized('Perturbed tridiagonal', repeated(n, 0.5), [0], (x, g, H) => {
    let f = squares(x, g, H);
    for (let i = 0; i < n - 2; i++) f += triple(1, i, x, g, H);
    return f;
  });
}

export function tridia(n: number): Minimization {
  const link = squareOf([-1, 2]);
  return sized('TRIDIA', repeated(n, 1), [0], (x, g, H) => {
    let f = distanceFromOne(1, 0, x, g, H);
    for (let i = 0; i < n - 1; i++) f += link(i + 2, i, x, g, H);
    return f;
  });
}

export function dixon3dq(n: number): Minimization {
  const link = squareOf([1, -1]);
  return sized('DIXON3DQ', repeated(n, -1), [0], (x, g, H) => {
    let f = distanceFromOne(1, 0, x, g, H);
    for (let i = 0; i < n - 1; i++) f += link(1, i, x, g, H);
    return f + distanceFromOne(1, n - 1, x, g, H);
  });
}
