// Problems of any size from Bongartz, Conn, Gould and Toint, "CUTE: Constrained and Unconstrained Testing Environment".
// Indices count from 0.
import { addBlock, addSlopes, type InPlaceMinimization, repeated, sized, type Terms } from './assemble.js';
import { tabulate } from './problem.js';

const { cos, sin } = Math;

/** Σ (x_i² + x_j²)² − 4x_i + 3 with j = partner(i). */
function pairedQuartics(partner: (i: number) => number): Terms {
  return (x, g, H) => {
    let f = 0;
    for (let i = 0; i < x.length - 1; i++) {
      const j = partner(i);
      const q = x[i] ** 2 + x[j] ** 2;
      f += q * q - 4 * x[i] + 3;
      if (g) addSlopes(g, i, j, 4 * q * x[i] - 4, 4 * q * x[j]);
      if (H) addBlock(H, i, j, 4 * q + 8 * x[i] ** 2, 8 * x[i] * x[j], 4 * q + 8 * x[j] ** 2);
    }
    return f;
  };
}

export function arwhead(n: number): InPlaceMinimization {
  const terms = pairedQuartics(() => n - 1);
  return sized('ARWHEAD', repeated(n, 1), [0], terms);
}

export function engval1(n: number): InPlaceMinimization {
  const terms = pairedQuartics((i) => i + 1);
  return sized('ENGVAL1', repeated(n, 2), [], terms);
}

export function edensch(n: number): InPlaceMinimization {
  return sized('EDENSCH', repeated(n, 0), [], (x, g, H) => {
    let f = 16;
    for (let i = 0; i < n - 1; i++) {
      const a = x[i] - 2;
      const b = x[i + 1];
      f += (a * a) ** 2 + (a * b) ** 2 + (b + 1) ** 2;
      if (g) addSlopes(g, i, i + 1, 4 * a * a * a + 2 * a * b * b, 2 * a * a * b + 2 * (b + 1));
      if (H) addBlock(H, i, i + 1, 12 * a * a + 2 * b * b, 4 * a * b, 2 * a * a + 2);
    }
    return f;
  });
}

export function liarwhd(n: number): InPlaceMinimization {
  return sized('LIARWHD', repeated(n, 4), [0], (x, g, H) => {
    let f = 0;
    for (let i = 0; i < n; i++) {
      const gap = x[i] ** 2 - x[0];
      f += 4 * gap ** 2 + (x[i] - 1) ** 2;
      if (g) addSlopes(g, i, 0, 16 * gap * x[i] + 2 * (x[i] - 1), -8 * gap);
      H?.addOuter(8, [2 * x[i], -1], [i, 0]);
      H?.add(i, i, 16 * gap + 2);
    }
    return f;
  });
}

export function cosine(n: number): InPlaceMinimization {
  return sized('COSINE', repeated(n, 1), [1 - n], (x, g, H) => {
    let f = 0;
    for (let i = 0; i < n - 1; i++) {
      const angle = x[i] ** 2 - x[i + 1] / 2;
      const term = cos(angle);
      f += term;
      if (g) addSlopes(g, i, i + 1, -2 * x[i] * sin(angle), sin(angle) / 2);
      if (H) addBlock(H, i, i + 1, -4 * x[i] ** 2 * term - 2 * sin(angle), x[i] * term, -term / 4);
    }
    return f;
  });
}

export function eg2(n: number): InPlaceMinimization {
  return sized('EG2', repeated(n, 0), [], (x, g, H) => {
    let f = 0;
    for (let i = 0; i < n - 1; i++) {
      const angle = x[0] + x[i] ** 2 - 1;
      f += sin(angle);
      if (g) addSlopes(g, 0, i, cos(angle), 2 * x[i] * cos(angle));
      H?.addOuter(-sin(angle), [1, 2 * x[i]], [0, i]);
      H?.add(i, i, 2 * cos(angle));
    }
    const last = x[n - 1] ** 2;
    if (g) g[n - 1] += x[n - 1] * cos(last);
    H?.add(n - 1, n - 1, cos(last) - 2 * last * sin(last));
    return f + sin(last) / 2;
  });
}

/** Σ (x_i − centre(i))⁴. */
function quartic(name: string, n: number, centre: (i: number) => number): InPlaceMinimization {
  return sized(name, repeated(n, 2), [0], (x, g, H) => {
    let f = 0;
    for (let i = 0; i < n; i++) {
      const offset = x[i] - centre(i);
      const square = offset * offset;
      f += square * square;
      if (g) g[i] += 4 * square * offset;
      H?.add(i, i, 12 * square);
    }
    return f;
  });
}

export const dqrtic = (n: number): InPlaceMinimization => quartic('DQRTIC', n, (i) => i + 1);

/** In Andrei's form, with every centre at 1. */
export const quartc = (n: number): InPlaceMinimization => quartic('QUARTC', n, () => 1);

/** The function of `variablyDimensioned`, in O(n) operations. */
export function vardim(n: number): InPlaceMinimization {
  const ranks = tabulate(n, (i) => i + 1);
  const start = ranks.map((rank) => 1 - rank / n);
  return sized('VARDIM', start, [0], (x, g, H) => {
    let f = 0;
    let moment = 0;
    for (let i = 0; i < n; i++) {
      f += (x[i] - 1) ** 2;
      moment += ranks[i] * (x[i] - 1);
      H?.add(i, i, 2);
    }
    const slope = 2 * moment + 4 * moment ** 3;
    if (g) for (let i = 0; i < n; i++) g[i] += 2 * (x[i] - 1) + slope * ranks[i];
    H?.addOuter(2 + 12 * moment ** 2, ranks);
    return f + moment ** 2 + moment ** 4;
  });
}

/** β, γ and the power of i/n in the weights. */
const dixmaanConstants = {
  A: [0, 0.125, 0],
  B: [0.0625, 0.0625, 0],
  C: [0.125, 0.125, 0],
  D: [0.26, 0.26, 0],
  E: [0, 0.125, 1],
  F: [0.0625, 0.0625, 1],
  G: [0.125, 0.125, 1],
  H: [0.26, 0.26, 1],
  I: [0, 0.125, 2],
} as const;

export type DixmaanVariant = keyof typeof dixmaanConstants;

export const dixmaanVariants = Object.keys(dixmaanConstants) as DixmaanVariant[];

/** The family of Dixon and Maany, for n a multiple of 3. */
export function dixmaan(variant: DixmaanVariant, n: number): InPlaceMinimization {
  const [beta, gamma, exponent] = dixmaanConstants[variant];
  const weights = tabulate(n, (i) => ((i + 1) / n) ** exponent);
  const m = n / 3;
  return sized(`DIXMAAN${variant}`, repeated(n, 2, 2, 2), [1], (x, g, H) => {
    let f = 1;
    for (let i = 0; i < n; i++) {
      const a = x[i];
      f += weights[i] * a * a;
      if (g) g[i] += 2 * weights[i] * a;
      H?.add(i, i, 2 * weights[i]);
      if (i < n - 1) {
        const q = x[i + 1] + x[i + 1] ** 2;
        const slope = 1 + 2 * x[i + 1];
        const c = 2 * beta;
        f += beta * (a * q) ** 2;
        if (g) addSlopes(g, i, i + 1, c * a * q * q, c * a * a * q * slope);
        if (H) addBlock(H, i, i + 1, c * q * q, 2 * c * a * q * slope, c * a * a * (slope * slope + 2 * q));
      }
      if (i < 2 * m) {
        const b = x[i + m];
        const c = gamma * b * b;
        f += c * (a * b) ** 2;
        if (g) addSlopes(g, i, i + m, 2 * c * a * b * b, 4 * c * a * a * b);
        if (H) addBlock(H, i, i + m, 2 * c * b * b, 8 * c * a * b, 12 * c * a * a);
      }
      if (i < m) {
        const c = gamma * weights[i];
        f += c * a * x[i + 2 * m];
        if (g) addSlopes(g, i, i + 2 * m, c * x[i + 2 * m], c * a);
        H?.add(i, i + 2 * m, c);
      }
    }
    return f;
  });
}
