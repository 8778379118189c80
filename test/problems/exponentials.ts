// Problems of any size with exponential terms. Indices count from 0.
import { addBlock, addSlopes, type Minimization, repeated, sized } from './assemble.js';

const { exp, log, tan } = Math;

export function raydan1(n: number): Minimization {
  return sized('Raydan 1', repeated(n, 1), [(n * (n + 1)) / 20], (x, g, H) => {
    let f = 0;
    for (let i = 0; i < n; i++) {
      const weight = (i + 1) / 10;
      const growth = exp(x[i]);
      f += weight * (growth - x[i]);
      if (g) g[i] += weight * (growth - 1);
      H?.add(i, i, weight * growth);
    }
    return f;
  });
}

/** Zero at the origin, and also in the limit of large x, which is where descent from the start leads. */
export function himmelbg(n: number): Minimization {
  return sized('HIMMELBG', repeated(n, 1.5, 1.5), [0], (x, g, H) => {
    let f = 0;
    for (let i = 0; i < n; i += 2) {
      const a = x[i];
      const b = x[i + 1];
      const q = 2 * a * a + 3 * b * b;
      const decay = exp(-a - b);
      f += q * decay;
      if (g) addSlopes(g, i, i + 1, (4 * a - q) * decay, (6 * b - q) * decay);
      if (H) addBlock(H, i, i + 1, (4 - 8 * a + q) * decay, (q - 4 * a - 6 * b) * decay, (6 - 12 * b + q) * decay);
    }
    return f;
  });
}

/** (Σ (a − 3))² + Σ [10⁻⁴ (a − 3)² − (a − b) + exp(20 (a − b))] over the pairs (a, b). */
export function brown1(n = 2): Minimization {
  const firstOfPair = repeated(n, 1, 0);
  return sized('Brown 1', repeated(n, 0, -1), [(n * (1 + log(20))) / 40], (x, g, H) => {
    let excess = 0;
    for (let i = 0; i < n; i += 2) excess += x[i] - 3;
    let f = excess ** 2;
    H?.addOuter(2, firstOfPair);
    for (let i = 0; i < n; i += 2) {
      const gap = x[i] - x[i + 1];
      const wall = exp(20 * gap);
      f += 1e-4 * (x[i] - 3) ** 2 - gap + wall;
      if (g) addSlopes(g, i, i + 1, 2 * excess + 2e-4 * (x[i] - 3) + 20 * wall - 1, 1 - 20 * wall);
      if (H) addBlock(H, i, i + 1, 2e-4 + 400 * wall, -400 * wall, 400 * wall);
    }
    return f;
  });
}

/** Σ (eᵃ − b)⁴ + 100 (b − c)⁶ + tan⁴(c − d) + a⁸ + (d − 1)² over the blocks (a, b, c, d). */
export function craggLevy(n = 4): Minimization {
  return sized('Cragg-Levy', repeated(n, 1, 2, 2, 2), [0], (x, g, H) => {
    let f = 0;
    for (let i = 0; i < n; i += 4) {
      const a = x[i];
      const growth = exp(a);
      const first = growth - x[i + 1];
      const second = x[i + 1] - x[i + 2];
      const tangent = tan(x[i + 2] - x[i + 3]);
      const secantSquared = 1 + tangent ** 2;
      f += first ** 4 + 100 * second ** 6 + tangent ** 4 + a ** 8 + (x[i + 3] - 1) ** 2;
      if (g) {
        const slope = 4 * tangent ** 3 * secantSquared;
        addSlopes(g, i, i + 1, 4 * first ** 3 * growth + 8 * a ** 7, -4 * first ** 3);
        addSlopes(g, i + 1, i + 2, 600 * second ** 5, -600 * second ** 5);
        addSlopes(g, i + 2, i + 3, slope, 2 * (x[i + 3] - 1) - slope);
      }
      H?.addOuter(12 * first ** 2, [growth, -1], [i, i + 1]);
      H?.addOuter(3000 * second ** 4, [1, -1], [i + 1, i + 2]);
      H?.addOuter((12 * tangent ** 2 + 20 * tangent ** 4) * secantSquared, [1, -1], [i + 2, i + 3]);
      H?.add(i, i, 4 * first ** 3 * growth + 56 * a ** 6);
      H?.add(i + 3, i + 3, 2);
    }
    return f;
  });
}
