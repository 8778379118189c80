// curveFit at its defaults against peers tuned to the same accuracy. No contender is given a Jacobian.
import { curveFit } from 'dogleg';
import { levenbergMarquardt } from 'ml-levenberg-marquardt';
import { type FitProblem, fitProblem } from './fit-problem.js';
import { type Benchmark, type Contender, contender, medianTimes, perScale } from './harness.js';

const REQUIRED_DIGITS = 8;

/** The grid of ml-levenberg-marquardt's options. Forward and central differences are best at different steps. */
const DAMPINGS = [1e-6, 1e-2, 1];
const DIFFERENCES = [
  { centralDifference: false, steps: [1e-7, 1e-8, 1e-9] },
  { centralDifference: true, steps: [1e-4, 1e-5, 1e-6] },
];
const MOST_ITERATIONS = 15;

export const functionFitBenchmarks = [fitBenchmark(100, 1.5), fitBenchmark(100_000, 5)];

function fitBenchmark(points: number, target: number): Benchmark {
  const problem = perScale((scale) => fitProblem(scale * points));
  return {
    name: `function fit, ${points.toLocaleString('en')} points`,
    requiredDigits: REQUIRED_DIGITS,
    order: 1,
    dogleg: (scale) => dogleg(problem(scale)),
    peers: () => [tunedPeer(problem()).then((tuned) => ({ ...tuned, target }))],
  };
}

function doglegModel(x: number, p: Float64Array): number {
  const u = (x - p[3]) / p[4];
  return p[0] * Math.exp(-p[1] * x) + p[2] * Math.exp(-u * u);
}

function peerModel([a, b, c, d, w]: number[]): (x: number) => number {
  return (x) => {
    const u = (x - d) / w;
    return a * Math.exp(-b * x) + c * Math.exp(-u * u);
  };
}

function dogleg({ data, start, digitsOf }: FitProblem): Contender {
  return contender(
    'Dogleg',
    () => curveFit(doglegModel, data, start),
    (fit) => (fit.success ? digitsOf(fit.parameters) : 0),
  );
}

interface PeerOptions {
  damping: number;
  gradientDifference: number;
  centralDifference: boolean;
  maxIterations: number;
}

function peer({ data, start, digitsOf }: FitProblem, tuned: PeerOptions): Contender {
  // The peer ignores improvements below errorTolerance, so only zero lets it reach the last digits.
  const settings = { ...tuned, errorTolerance: 0 };
  const options = { ...settings, initialValues: start };
  const run = () => levenbergMarquardt(data, peerModel, options).parameterValues;
  return { ...contender('ml-levenberg-marquardt', run, digitsOf), settings: JSON.stringify(settings) };
}

/** The peer at the fastest setting of the grid that is accurate enough. It cannot tell by itself when to stop. */
async function tunedPeer(problem: FitProblem): Promise<Contender> {
  // With one kind of difference all iterations cost the same, so only the setting that needs fewest is timed.
  const finalists = DIFFERENCES.flatMap(({ centralDifference, steps }) => {
    let best: PeerOptions | undefined;
    for (const damping of DAMPINGS) {
      for (const gradientDifference of steps) {
        const maxIterations = best ? best.maxIterations - 1 : MOST_ITERATIONS;
        best = fewestIterations(problem, { damping, gradientDifference, centralDifference, maxIterations }) ?? best;
      }
    }
    return best ? peer(problem, best) : [];
  });
  if (finalists.length === 0) throw new Error(`No setting of the peer reaches ${REQUIRED_DIGITS} digits.`);
  const times = await medianTimes(finalists);
  return finalists[times.indexOf(Math.min(...times))];
}

/** The options with maxIterations lowered, by bisection, to the least that is accurate enough, if any is. */
function fewestIterations(problem: FitProblem, options: PeerOptions): PeerOptions | undefined {
  const suffices = (maxIterations: number): boolean =>
    Number(peer(problem, { ...options, maxIterations }).digits()) >= REQUIRED_DIGITS;
  let [tooFew, enough] = [0, options.maxIterations];
  if (!suffices(enough)) return undefined;
  while (enough - tooFew > 1) {
    const middle = Math.floor((tooFew + enough) / 2);
    if (suffices(middle)) enough = middle;
    else tooFew = middle;
  }
  return { ...options, maxIterations: enough };
}
