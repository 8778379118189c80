// Curved valleys in two variables, whose walls steepen with a constant c, and sums of independent copies of them.
import { addBlock, addSlopes, assemble, type InPlaceMinimization, repeated, sized, type Terms } from './assemble.js';

const { cos, exp, sin, PI } = Math;

/** The floor of a valley: a function of one variable with its two derivatives. */
interface Floor {
  height: (t: number) => number;
  slope: (t: number) => number;
  bend: (t: number) => number;
}

/** tᵖ for a whole p ≥ 0, several times quicker than `**`. */
function wholePower(t: number, p: number): number {
  let product = 1;
  for (let k = 0; k < p; k++) product *= t;
  return product;
}

const monomial = (p: number): Floor => ({
  height: (t) => wholePower(t, p),
  slope: (t) => p * wholePower(t, p - 1),
  bend: (t) => p * (p - 1) * wholePower(t, p - 2),
});

interface Descent {
  weight?: number;
  centre?: number;
  /** Which variable of each pair is t. */
  along?: 0 | 1;
}

/** Σ c (u − floor(t))² + weight (t − centre)² over the pairs (t, u). */
function valley(c: number, floor: Floor, { weight = 1, centre = 1, along = 0 }: Descent = {}): Terms {
  return (x, g, H) => {
    let f = 0;
    for (let pair = 0; pair < x.length; pair += 2) {
      const i = pair + along;
      const j = pair + 1 - along;
      const t = x[i];
      const gap = x[j] - floor.height(t);
      f += c * gap ** 2 + weight * (t - centre) ** 2;
      if (g) addSlopes(g, i, j, 2 * weight * (t - centre) - 2 * c * gap * floor.slope(t), 2 * c * gap);
      if (H) {
        const slope = floor.slope(t);
        addBlock(H, i, j, 2 * weight + 2 * c * (slope ** 2 - gap * floor.bend(t)), -2 * c * slope, 2 * c);
      }
    }
    return f;
  };
}

/** c (x₂ − x₁ᵖ)² + (1 − x₁)². */
export function powerValley(c: number, p: number, name = `Power valley (c = ${c}, p = ${p})`): InPlaceMinimization {
  return assemble(name, [-1.2, 1], [0], valley(c, monomial(p)));
}

export const scaledRosenbrock = (c: number): InPlaceMinimization => powerValley(c, 2, `Rosenbrock (c = ${c})`);

export const scaledCube = (c: number): InPlaceMinimization => powerValley(c, 3, `Cube (c = ${c})`);

export const cube = powerValley(100, 3, 'Cube');

const extendedValley = (name: string, n: number, c: number, p: number): InPlaceMinimization =>
  sized(name, repeated(n, -1.2, 1), [0], valley(c, monomial(p)));

/** The function of `extendedRosenbrock`, in O(n) operations. */
export const srosenbr = (n: number): InPlaceMinimization => extendedValley('SROSENBR', n, 100, 2);

export const extendedCube = (n: number): InPlaceMinimization => extendedValley('Extended cube', n, 100, 3);

export const whiteHolst = (n: number, c = 1e4): InPlaceMinimization => extendedValley('Extended White-Holst', n, c, 3);

export function sineValley(c: number): InPlaceMinimization {
  const floor: Floor = { height: sin, slope: cos, bend: (t) => -sin(t) };
  return assemble(`Sine valley (c = ${c})`, [1.5 * PI, -1], [0], valley(c, floor, { weight: 0.25, centre: 0 }));
}

export function exponentialValley(c: number): InPlaceMinimization {
  const floor: Floor = { height: exp, slope: exp, bend: exp };
  return assemble(`Exponential valley (c = ${c})`, [1, -1], [0], valley(c, floor, { weight: 0.25, centre: 0 }));
}

const chebyshev2: Floor = { height: (t) => 2 * t * t - 1, slope: (t) => 4 * t, bend: () => 4 };

/** Nesterov's Chebyshev-Rosenbrock function. */
export const ncr = assemble('NCR', [-1, 1.5], [0], valley(1, chebyshev2, { weight: 0.25 }));

export const nondia = assemble('NONDIA', [-0.9, 1.17], [0], valley(100, monomial(2), { along: 1 }));

/** x₁ + c (x₁² + x₂² − 1)², for c ≥ 1. The other customary start is (1, 0.95), with c = 10. */
export function maratos(c: number, start = [1, 0.1]): InPlaceMinimization {
  // The minimizer is (t, 0) with the least root of t³ − t + 1/(4c), here by Viète's formula.
  const t = (-2 / Math.sqrt(3)) * cos(Math.acos((3 * Math.sqrt(3)) / (8 * c)) / 3);
  return assemble(`Maratos (c = ${c})`, start, [t + c * (t * t - 1) ** 2], (x, g, H) => {
    const gap = x[0] ** 2 + x[1] ** 2 - 1;
    if (g) addSlopes(g, 0, 1, 1 + 4 * c * gap * x[0], 4 * c * gap * x[1]);
    if (H) addBlock(H, 0, 1, 4 * c * (gap + 2 * x[0] ** 2), 8 * c * x[0] * x[1], 4 * c * (gap + 2 * x[1] ** 2));
    return x[0] + c * gap ** 2;
  });
}

/** Rosenbrock's valley between every two neighbours. From n = 4 on it also has a local minimum near 4. */
export function generalizedRosenbrock(n: number): InPlaceMinimization {
  const start = Array.from({ length: n }, (_, i) => (i % 2 === 0 ? -1.2 : 1));
  return sized('Generalized Rosenbrock', start, [0], (x, g, H) => {
    let f = 0;
    for (let i = 0; i < n - 1; i++) {
      const gap = x[i + 1] - x[i] ** 2;
      f += 100 * gap ** 2 + (1 - x[i]) ** 2;
      if (g) addSlopes(g, i, i + 1, 2 * (x[i] - 1) - 400 * gap * x[i], 200 * gap);
      if (H) addBlock(H, i, i + 1, 2 + 800 * x[i] ** 2 - 400 * gap, -400 * x[i], 200);
    }
    return f;
  });
}
