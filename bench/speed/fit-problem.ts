// A decay with a peak on it, a·exp(−b·x) + c·exp(−((x − d)/w)²), to be fitted to noisy points.
import { Matrix, solve } from 'ml-matrix';
import { uniform } from '../../test/seeded.js';
import { digitsOfError } from './harness.js';

export interface FitProblem {
  readonly data: { x: Float64Array; y: Float64Array };
  readonly start: number[];
  /** The fewest correct digits among the parameters. */
  readonly digitsOf: (parameters: ArrayLike<number>) => number;
}

const TRUTH = [3, 0.4, 1.5, 5, 0.8];
const START = [2, 0.6, 1, 4.7, 1];
export const MODEL = 'a*exp(-b*x)+c*exp(-((x-d)/w)^2)';
export const NAMED_START = Object.fromEntries(['a', 'b', 'c', 'd', 'w'].map((name, j) => [name, START[j]]));
const X_RANGE = 10;
const NOISE = 0.02;

/** The reference is done when a step changes no parameter in this many digits. */
const REFERENCE_DIGITS = 13;
const MOST_REFERENCE_STEPS = 30;

export function fitProblem(points: number): FitProblem {
  const data = noisyPoints(points);
  let reference: number[] | undefined;
  const digitsOf: FitProblem['digitsOf'] = (parameters) =>
    agreement(parameters, (reference ??= gaussNewton(data.x, data.y)));
  return { data, start: START, digitsOf };
}

function noisyPoints(points: number): FitProblem['data'] {
  const random = uniform(points);
  // The transform of Box and Muller.
  const normal = (): number => Math.sqrt(-2 * Math.log(random())) * Math.cos(2 * Math.PI * random());
  const x = Float64Array.from({ length: points }, (_, i) => (X_RANGE * i) / (points - 1));
  const y = x.map((t) => linearize(t, TRUTH).value + NOISE * normal());
  return { x, y };
}

function linearize(x: number, [a, b, c, d, w]: number[]): { value: number; derivatives: number[] } {
  const u = (x - d) / w;
  const [decay, peak] = [Math.exp(-b * x), Math.exp(-u * u)];
  const byCentre = (2 * c * peak * u) / w;
  return { value: a * decay + c * peak, derivatives: [decay, -a * x * decay, peak, byCentre, byCentre * u] };
}

/** The least-squares solution by neither contender: plain steps from the truth, with the analytic Jacobian. */
function gaussNewton(x: Float64Array, y: Float64Array): number[] {
  let parameters = TRUTH;
  for (let count = 0; count < MOST_REFERENCE_STEPS; count++) {
    const rows = Array.from(x, (t) => linearize(t, parameters));
    const jacobian = new Matrix(rows.map(({ derivatives }) => derivatives));
    const step = solve(jacobian, Matrix.columnVector(rows.map(({ value }, i) => y[i] - value)));
    const next = parameters.map((parameter, j) => parameter + step.get(j, 0));
    if (agreement(parameters, next) >= REFERENCE_DIGITS) return next;
    parameters = next;
  }
  throw new Error('The reference solution did not converge.');
}

function agreement(values: ArrayLike<number>, reference: number[]): number {
  return digitsOfError(Math.max(...reference.map((exact, j) => Math.abs(values[j] / exact - 1))));
}
