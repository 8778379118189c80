// One callback gives value and gradient. The digits are those of f, whose minimum is 0, and all must reach 1e-10.
import { createRequire } from 'node:module';
import { minimize } from 'dogleg';
// Imported as a module, fmin puts its functions on the global object.
import 'fmin';
import { python } from './external.js';
import { type Benchmark, contender, digitsOfError, type Peer } from './harness.js';
import { useManyMethods } from './many-methods.js';
import { type Numbers, rosenbrock } from './rosenbrock-function.js';

const REQUIRED_DIGITS = 10;

const startOf = (n: number): number[] => Array.from({ length: n }, (_, i) => (i % 2 ? 1 : -1.2));
const digitsOf = (x: Numbers): number => digitsOfError(rosenbrock(Float64Array.from(x), new Float64Array(x.length)));

function dogleg(n: number) {
  const start = startOf(n);
  return contender(
    'Dogleg',
    () => minimize(rosenbrock, start, { gradient: true }),
    ({ success, x }) => (success ? digitsOf(x) : 0),
  );
}

async function nlopt(): Promise<Peer> {
  const library = createRequire(import.meta.url)('nlopt-js');
  await library.ready;
  const start = startOf(2);
  // The tolerance is the loosest power of ten that reaches the goal. Without a limit on evaluations, NLopt takes so much
  // memory for its history that the wrapper fails.
  const [tolerance, maxeval] = [1e-4, 100];
  function run(): number[] {
    const optimizer = new library.Optimize(library.Algorithm.LD_LBFGS, start.length);
    optimizer.setMinObjective(rosenbrock, tolerance);
    optimizer.setMaxeval(maxeval);
    const { x } = optimizer.optimize(start);
    library.GC.flush();
    return x;
  }
  return {
    ...contender('nlopt-js L-BFGS', run, digitsOf),
    settings: JSON.stringify({ tolerance, maxeval }),
    target: 2,
  };
}

async function fmin(n: number): Promise<Peer> {
  // fmin passes plain arrays. A second copy of the function keeps each compiled for one kind.
  const { rosenbrock: f } = await import('./rosenbrock-function.js?plain');
  const start = startOf(n);
  const run = (): number[] => globalThis.fmin.conjugateGradient(f, start).x;
  return { ...contender('fmin conjugate gradient', run, digitsOf), target: 1.5 };
}

const scipy = (n: number, method: string, options = {}): Peer => ({
  ...python(`SciPy ${method}`, 'rosenbrock', { start: startOf(n), method, options }, digitsOf),
  ...(Object.keys(options).length > 0 && { settings: JSON.stringify(options) }),
});

const small: Benchmark = {
  name: 'Rosenbrock, n = 2',
  requiredDigits: REQUIRED_DIGITS,
  order: 1,
  dogleg: (scale) => dogleg(2 * scale),
  peers: () => [{ ...scipy(2, 'BFGS'), target: 50 }, nlopt()],
};

export const rosenbrockBenchmarks: Benchmark[] = [
  small,
  {
    ...small,
    name: `${small.name}: after many methods`,
    order: undefined,
    dogleg: () => (useManyMethods(), dogleg(2)),
  },
  {
    name: 'Rosenbrock, n = 1000',
    requiredDigits: REQUIRED_DIGITS,
    order: 1,
    dogleg: (scale) => dogleg(1000 * scale),
    peers: () => [{ ...scipy(1000, 'L-BFGS-B', { ftol: 1e-10 }), target: 3 }, fmin(1000)],
  },
];
