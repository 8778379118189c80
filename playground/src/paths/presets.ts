/** Classic functions of two variables, each with a start and a region that show what is hard about it. */

export interface Preset {
  readonly label: string;
  readonly formula: string;
  readonly start: readonly [x: number, y: number];
  readonly region: readonly [left: number, right: number, bottom: number, top: number];
}

export const PRESETS: readonly Preset[] = [
  {
    label: 'Rosenbrock: a curved valley',
    formula: '100 * (y - x^2)^2 + (1 - x)^2',
    start: [-1.2, 1],
    region: [-1.6, 1.6, -0.6, 1.8],
  },
  {
    label: 'Himmelblau: four minima',
    formula: '(x^2 + y - 11)^2 + (x + y^2 - 7)^2',
    start: [-0.5, -0.8],
    region: [-5, 5, -5, 5],
  },
  {
    label: 'Beale: flat, with steep walls',
    formula: '(1.5 - x + x*y)^2 + (2.25 - x + x*y^2)^2 + (2.625 - x + x*y^3)^2',
    start: [1, 1.5],
    region: [-1, 4, -1.5, 2],
  },
  {
    label: 'Six-hump camel: local minima',
    formula: '(4 - 2.1*x^2 + x^4/3) * x^2 + x*y + (4*y^2 - 4) * y^2',
    start: [1.2, 1.1],
    region: [-2.2, 2.2, -1.4, 1.4],
  },
  {
    label: 'A start on the ridge of a saddle',
    formula: 'x^2 + (y^2 - 1)^2',
    start: [1.5, 0],
    region: [-2, 2, -1.6, 1.6],
  },
  {
    label: 'A kink: not smooth',
    formula: '5 * abs(y - x^2) + (1 - x)^2',
    start: [-1.2, 0.4],
    region: [-1.6, 1.6, -0.6, 1.8],
  },
];
