// The problems that have bounds and no other constraints.
import { repeated } from '../assemble.js';
import { objectiveOf, sum, tabulate } from '../problem.js';
import { rosenbrock, wood } from '../small.js';
import { type Definitions, product, type Variables } from './definition.js';

const { cos, exp, log, PI, sin, sqrt } = Math;

const valley = objectiveOf(rosenbrock);
const colville4 = objectiveOf(wood);

/** The terms of problem 25, each a residual and its three derivatives. */
function gulfTerms([x1, x2, x3]: Variables): number[][] {
  return tabulate(99, (i) => {
    const share = (i + 1) / 100;
    const distance = 25 + (-50 * log(share)) ** (2 / 3) - x2;
    const exponent = distance ** x3 / x1;
    const slope = exponent * exp(-exponent);
    return [exp(-exponent) - share, slope / x1, (slope * x3) / distance, -slope * log(distance)];
  });
}

export const boundsOnly: Definitions = {
  1: {
    start: [-2, 1],
    value: valley.value,
    gradient: valley.gradient,
    lower: [-Infinity, -1.5],
    published: [0, [1, 1]],
  },
  2: {
    start: [-2, 1],
    value: valley.value,
    gradient: valley.gradient,
    lower: [-Infinity, 1.5],
    published: [0.0504261879, [1.224370749, 1.5]],
  },
  3: {
    start: [10, 1],
    value: ([x1, x2]) => x2 + 1e-5 * (x2 - x1) ** 2,
    gradient: ([x1, x2]) => [2e-5 * (x1 - x2), 1 + 2e-5 * (x2 - x1)],
    lower: [-Infinity, 0],
    published: [0, [0, 0]],
  },
  4: {
    start: [1.125, 0.125],
    value: ([x1, x2]) => (x1 + 1) ** 3 / 3 + x2,
    gradient: ([x1]) => [(x1 + 1) ** 2, 1],
    lower: [1, 0],
    published: [8 / 3, [1, 0]],
  },
  5: {
    start: [0, 0],
    value: ([x1, x2]) => sin(x1 + x2) + (x1 - x2) ** 2 - 1.5 * x1 + 2.5 * x2 + 1,
    gradient: ([x1, x2]) => [cos(x1 + x2) + 2 * (x1 - x2) - 1.5, cos(x1 + x2) - 2 * (x1 - x2) + 2.5],
    lower: [-1.5, -3],
    upper: [4, 3],
    published: [-sqrt(3) / 2 - PI / 3, [0.5 - PI / 3, -0.5 - PI / 3]],
  },
  25: {
    start: [100, 12.5, 3],
    value: (x) => sum(gulfTerms(x).map(([r]) => r * r)),
    gradient: (x) => tabulate(3, (j) => 2 * sum(gulfTerms(x).map((term) => term[0] * term[j + 1]))),
    lower: [0.1, 0, 0],
    upper: [100, 25.6, 5],
    published: [0, [50, 25, 1.5]],
  },
  38: {
    start: [-3, -1, -3, -1],
    value: colville4.value,
    gradient: colville4.gradient,
    lower: -10,
    upper: 10,
    published: [0, [1, 1, 1, 1]],
  },
  45: {
    start: repeated(5, 2),
    value: (x) => 2 - product(x) / 120,
    gradient: (x) => tabulate(5, (j) => -product(x.with(j, 1)) / 120),
    lower: 0,
    upper: [1, 2, 3, 4, 5],
    published: [1, [1, 2, 3, 4, 5]],
  },
  110: {
    start: repeated(10, 9),
    value: (x) => sum(Array.from(x, (t) => log(t - 2) ** 2 + log(10 - t) ** 2)) - product(x) ** 0.2,
    gradient: (x) =>
      Array.from(x, (t) => (2 * log(t - 2)) / (t - 2) - (2 * log(10 - t)) / (10 - t) - (0.2 * product(x) ** 0.2) / t),
    lower: 2.001,
    upper: 9.999,
    published: [-45.77846971, repeated(10, 9.35025655)],
  },
};
