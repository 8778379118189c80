// Systems with a few variables in each equation. x(0) is the equation's own variable, and i counts from 0.
import { sum } from '../problem.js';
import { banded, type Family, type Neighbour, type System } from './system.js';

const { cos, cosh, exp, log, sin, sinh } = Math;

type Slopes = [offset: number, slope: number][];

export const exponential1: Family = (n) =>
  banded('Exponential 1', n, [n / (n - 1)], {
    equation: (x, i) => (i + 1) * (exp(x(0) - 1) - (i === 0 ? 1 : x(0))),
    slopes: (x, i) => [[0, (i + 1) * (exp(x(0) - 1) - (i === 0 ? 0 : 1))]],
  });

export const exponential2: Family = (n) => {
  const weight = (i: number): number => (i === 0 ? 1 : (i + 1) / 10);
  return banded('Exponential 2', n, [1 / n ** 2], {
    equation: (x, i) => weight(i) * (exp(x(0)) + x(-1) - 1),
    slopes: (x, i) => [
      [-1, weight(i)],
      [0, weight(i) * exp(x(0))],
    ],
  });
};

export const singular: Family = (n) =>
  banded('Singular', n, [1], {
    equation: (x, i) => (i === 0 ? 0 : -(x(0) ** 2) / 2) + ((i + 1) * x(0) ** 3) / 3 + x(1) ** 2 / 2,
    slopes: (x, i) => [
      [0, (i === 0 ? 0 : -x(0)) + (i + 1) * x(0) ** 2],
      [1, x(1)],
    ],
  });

export const logarithmic: Family = (n) =>
  banded('Logarithmic', n, [1], {
    equation: (x) => log(1 + x(0)) - x(0) / n,
    slopes: (x) => [[0, 1 / (1 + x(0)) - 1 / n]],
  });

/** Broyden's tridiagonal function, whose nonlinearity is c. Moré, Garbow and Hillstrom take c = 2. */
const broyden = (c: number, x: Neighbour): number => (3 - c * x(0)) * x(0) - x(-1) - 2 * x(1) + 1;
const broydenSlopes = (c: number, x: Neighbour): Slopes => [
  [-1, -1],
  [0, 3 - 2 * c * x(0)],
  [1, -2],
];

export const mildBroydenTridiagonal: Family = (n) =>
  banded('Broyden tridiagonal, c = 0.5', n, [-1], {
    equation: (x) => broyden(0.5, x),
    slopes: (x) => broydenSlopes(0.5, x),
  });

export const singularBroyden: Family = (n) =>
  banded('Singular Broyden', n, [-1], {
    equation: (x) => broyden(2, x) ** 2,
    slopes: (x) => broydenSlopes(2, x).map(([offset, slope]) => [offset, 2 * broyden(2, x) * slope]),
  });

/** Broyden's function plus one combination of the last five variables. `coupling` adds to ∂F₀/∂x₁. */
function bordered(name: string, n: number, coupling: number): System {
  const border = [3, -1, -1, 0.5, -1];
  const extra = (i: number): Slopes => [
    ...border.map((weight, k): Slopes[number] => [n - border.length + k - i, weight]),
    [1, i === 0 ? coupling : 0],
  ];
  const extras = Array.from({ length: n }, (_, i) => extra(i));
  return banded(name, n, [-1], {
    equation: (x, i) => extras[i].reduce((total, [offset, weight]) => total + weight * x(offset), broyden(2, x)),
    slopes: (x, i) => [...broydenSlopes(2, x), ...extras[i]],
  });
}

export const function15: Family = (n) => bordered('Function 15', n, 2);

export const structuredJacobian: Family = (n) => bordered('Structured Jacobian', n, 0);

export const generalizedBroydenBanded: Family = (n) => {
  const offsets = [-5, -4, -3, -2, -1, 0, 1];
  return banded('Generalized Broyden banded', n, [-1], {
    equation: (x) => (2 + 5 * x(0) ** 2) * x(0) + 1 + sum(offsets.map((k) => x(k) * (1 + x(k)))),
    slopes: (x) => offsets.map((k) => [k, 1 + 2 * x(k) + (k === 0 ? 2 + 15 * x(0) ** 2 : 0)]),
  });
};

/** A term that couples a variable to some neighbours, and is left out where the one at `reach` does not exist. */
interface Link {
  reach: number;
  value: (x: Neighbour) => number;
  slopes: (x: Neighbour) => Slopes;
}

function chain(name: string, n: number, start: number, links: Link[]): System {
  const present = Array.from({ length: n }, (_, i) => links.filter(({ reach }) => i + reach >= 0 && i + reach < n));
  return banded(name, n, [start], {
    equation: (x, i) => present[i].reduce((total, link) => total + link.value(x), 0),
    slopes: (x, i) => present[i].flatMap((link) => link.slopes(x)),
  });
}

export const trigexp: Family = (n) =>
  chain('Trigexp', n, 0, [
    {
      reach: 1,
      value: (x) => 3 * x(0) ** 3 + 2 * x(1) - 5 + sin(x(0) - x(1)) * sin(x(0) + x(1)),
      slopes: (x) => [
        [0, 9 * x(0) ** 2 + sin(2 * x(0))],
        [1, 2 - sin(2 * x(1))],
      ],
    },
    {
      reach: -1,
      value: (x) => 4 * x(0) - x(-1) * exp(x(-1) - x(0)) - 3,
      slopes: (x) => [
        [-1, -(1 + x(-1)) * exp(x(-1) - x(0))],
        [0, 4 + x(-1) * exp(x(-1) - x(0))],
      ],
    },
  ]);

const nearest: Link[] = [
  {
    reach: -1,
    value: (x) => 8 * x(0) * (x(0) ** 2 - x(-1)) - 2 * (1 - x(0)),
    slopes: (x) => [
      [-1, -8 * x(0)],
      [0, 24 * x(0) ** 2 - 8 * x(-1) + 2],
    ],
  },
  {
    reach: 1,
    value: (x) => 4 * (x(0) - x(1) ** 2),
    slopes: (x) => [
      [0, 4],
      [1, -8 * x(1)],
    ],
  },
];

/** The two links that widen Li's tridiagonal system to the neighbours at distance k. */
const farther = (k: number): Link[] => [
  {
    reach: -k,
    value: (x) => x(1 - k) ** 2 - x(-k),
    slopes: (x) => [
      [-k, -1],
      [1 - k, 2 * x(1 - k)],
    ],
  },
  {
    reach: k,
    value: (x) => x(k - 1) - x(k) ** 2,
    slopes: (x) => [
      [k - 1, 1],
      [k, -2 * x(k)],
    ],
  },
];

export const tridiagonal: Family = (n) => chain('Tridiagonal', n, 12, nearest);

export const fiveDiagonal: Family = (n) => chain('Five-diagonal', n, -2, [...nearest, ...farther(2)]);

/** Unlike in the five-diagonal system, the outer links stay at the ends, with zeros for the missing variables. */
export const sevenDiagonal: Family = (n) =>
  chain('Seven-diagonal', n, -3, [...nearest, ...[2, 3].flatMap(farther).map((link) => ({ ...link, reach: 0 }))]);

function strictlyConvex(name: string, n: number, start: (i: number) => number, weight: (i: number) => number): System {
  return banded(name, n, start, {
    equation: (x, i) => weight(i) * (exp(x(0)) - 1),
    slopes: (x, i) => [[0, weight(i) * exp(x(0))]],
  });
}

export const strictlyConvex1: Family = (n) =>
  strictlyConvex(
    'Strictly convex 1',
    n,
    (i) => (i + 1) / n,
    () => 1,
  );

export const strictlyConvex2: Family = (n) =>
  strictlyConvex(
    'Strictly convex 2',
    n,
    () => 1,
    (i) => (i + 1) / 10,
  );

export const tridiagonalExponential: Family = (n) => {
  const angle = (x: Neighbour): number => (x(-1) + x(0) + x(1)) / (n + 1);
  return banded('Tridiagonal exponential', n, [1.5], {
    equation: (x) => x(0) - exp(cos(angle(x))),
    slopes: (x) => [-1, 0, 1].map((k) => [k, Number(k === 0) + (exp(cos(angle(x))) * sin(angle(x))) / (n + 1)]),
  });
};

/** 3yy″ + y′² = 0 from y = 0 to y = 20. */
export const brent: Family = (n) =>
  banded('Brent', n, [10], {
    ends: [0, 20],
    equation: (x) => 3 * x(0) * (x(1) - 2 * x(0) + x(-1)) + (x(1) - x(-1)) ** 2 / 4,
    slopes: (x) => [
      [-1, 3 * x(0) - (x(1) - x(-1)) / 2],
      [0, 3 * (x(1) - 4 * x(0) + x(-1))],
      [1, 3 * x(0) + (x(1) - x(-1)) / 2],
    ],
  });

/** y″ = ρ sinh(ρy) from y = 0 to y = 1. */
export const troesch: Family = (n) => {
  const rho = 10;
  const weight = rho / (n + 1) ** 2;
  return banded('Troesch', n, [0], {
    ends: [0, 1],
    equation: (x) => 2 * x(0) + weight * sinh(rho * x(0)) - x(-1) - x(1),
    slopes: (x) => [
      [-1, -1],
      [0, 2 + weight * rho * cosh(rho * x(0))],
      [1, -1],
    ],
  });
};

/** Two streams, in the even and the odd variables. One is fed before the first stage, the other after the last. */
export const countercurrentReactors: Family = (atLeast) => {
  const n = atLeast + (atLeast % 2);
  const alpha = 0.5;
  const partner = (i: number): number => (i % 2 === 0 ? 1 : -1);
  const backflow = (i: number): number => (i % 2 === 0 ? 1 : 2) - alpha;
  const feed = (i: number): number => (i === 0 ? alpha : 0) - (i === n - 1 ? backflow(i) : 0);
  return banded('Countercurrent reactors 1', n, [0.1, 0.2, 0.3, 0.4, 0.5, 0.4, 0.3, 0.2], {
    equation: (x, i) => feed(i) + alpha * x(-2) - backflow(i) * x(2) - x(0) * (1 + 4 * x(partner(i))),
    slopes: (x, i) => [
      [-2, alpha],
      [2, -backflow(i)],
      [0, -1 - 4 * x(partner(i))],
      [partner(i), -4 * x(0)],
    ],
  });
};
