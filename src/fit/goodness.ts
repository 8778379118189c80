/** How well a model fits, from the weighted sum of squares χ². */
import type { Observations } from './data.js';
import type { Goodness } from './types.js';

/** A running product of weights is moved into its logarithm when it leaves this range, or its reciprocal. */
const LARGEST_PRODUCT = 1e50;

/** @param rank - The number of parameters, or of combinations of them, that the data determine. */
export function goodnessOfFit(data: Observations, chiSquare: number, rank: number, absoluteSigma: boolean): Goodness {
  const m = data.y.length;
  const degreesOfFreedom = Math.max(m - rank, 0);
  const total = totalSumOfSquares(data);
  // −2 ln L for normal errors. With relative σ their common factor is one more parameter, estimated as χ²/m.
  const misfit = absoluteSigma ? chiSquare : m * (Math.log(chiSquare / m) + 1);
  const deviance = misfit + m * Math.log(2 * Math.PI) - (data.weights ? 2 * sumOfLogarithms(data.weights) : 0);
  const count = absoluteSigma ? rank : rank + 1;
  return {
    degreesOfFreedom,
    reducedChiSquare: degreesOfFreedom > 0 ? chiSquare / degreesOfFreedom : NaN,
    rSquared: total > 0 ? 1 - chiSquare / total : NaN,
    aic: deviance + 2 * count,
    bic: deviance + Math.log(m) * count,
  };
}

/** χ² of the best constant. Values are measured from the first, so that equal ones give exactly 0. */
function totalSumOfSquares({ y, weights }: Observations): number {
  const origin = y[0];
  let sum = 0;
  let mass = 0;
  for (let i = 0; i < y.length; i++) {
    const weight = weights ? (weights[i] / weights[0]) ** 2 : 1;
    sum += weight * (y[i] - origin);
    mass += weight;
  }
  const mean = sum / mass;
  let total = 0;
  for (let i = 0; i < y.length; i++) {
    const deviation = (y[i] - origin - mean) * (weights ? weights[i] : 1);
    total += deviation * deviation;
  }
  return total;
}

/** A logarithm for each value would cost as much as a pass of the model. */
function sumOfLogarithms(values: Float64Array): number {
  let sum = 0;
  let product = 1;
  for (let i = 0; i < values.length; i++) {
    const next = product * values[i];
    const isSafe = next < LARGEST_PRODUCT && next > 1 / LARGEST_PRODUCT;
    if (!isSafe) sum += Math.log(product) + Math.log(values[i]);
    product = isSafe ? next : 1;
  }
  return sum + Math.log(product);
}
