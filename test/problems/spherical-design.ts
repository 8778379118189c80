// Spherical t-designs as zeros of the variational form of Sloan and Womersley,
// "A variational characterisation of spherical designs".
import { addSlopes, firstOrder, type Minimization } from './assemble.js';
import { type Point, tabulate } from './problem.js';

const { acos, cos, sin, sqrt, PI } = Math;

/** Σ (2l + 1) P_l(z) for l from 1 to t, with the Legendre polynomials P_l, and its derivative. */
function kernel(t: number, z: number): { value: number; slope: number } {
  let before = 1;
  let current = z;
  let currentSlope = 1;
  const total = { value: 0, slope: 0 };
  for (let l = 1; l <= t; l++) {
    total.value += (2 * l + 1) * current;
    total.slope += (2 * l + 1) * currentSlope;
    const next = ((2 * l + 1) * z * current - l * before) / (l + 1);
    currentSlope = z * currentSlope + (l + 1) * current;
    before = current;
    current = next;
  }
  return total;
}

/** The unit vector at a polar angle and an azimuth, and its derivatives by them. */
function frame(polar: number, azimuth: number): Record<'point' | 'byPolar' | 'byAzimuth', number[]> {
  return {
    point: [sin(polar) * cos(azimuth), sin(polar) * sin(azimuth), cos(polar)],
    byPolar: [cos(polar) * cos(azimuth), cos(polar) * sin(azimuth), -sin(polar)],
    byAzimuth: [-sin(polar) * sin(azimuth), sin(polar) * cos(azimuth), 0],
  };
}

const dot = (u: Point, v: Point): number => u[0] * v[0] + u[1] * v[1] + u[2] * v[2];

/** (t + 1)² points from a spiral. The variables are all their polar angles, then all their azimuths. */
export function sphericalDesign(t: number): Omit<Minimization, 'hessian' | 'hessianProduct'> {
  const count = (t + 1) ** 2;
  const weight = 2 / count ** 2;
  return {
    name: `Spherical design (t = ${t})`,
    start: [
      ...tabulate(count, (i) => acos(1 - (2 * i + 1) / count)),
      ...tabulate(count, (i) => i * PI * (3 - sqrt(5))),
    ],
    minima: [0],
    ...firstOrder((x, g) => {
      const frames = tabulate(count, (i) => frame(x[i], x[count + i]));
      const pull = (g: Float64Array, i: number, towards: Point, force: number): void =>
        addSlopes(g, i, count + i, force * dot(frames[i].byPolar, towards), force * dot(frames[i].byAzimuth, towards));
      let f = 0;
      for (let i = 0; i < count; i++) {
        let row = kernel(t, 1).value / 2;
        for (let j = 0; j < i; j++) {
          const { value, slope } = kernel(t, dot(frames[i].point, frames[j].point));
          row += value;
          if (g) pull(g, i, frames[j].point, weight * slope);
          if (g) pull(g, j, frames[i].point, weight * slope);
        }
        f += row;
      }
      return weight * f;
    }),
  };
}
