// Times the built package on a formula against SciPy's curve_fit, and shows how it grows: npm run bench:formula
// A wrong answer fails the run. A missed target is only reported, since times depend on the machine.
import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { curveFit } from 'dogleg';
import { formatDigits, formatTable } from '../../scripts/table.js';
import { type FitProblem, fitProblem, noisyPoints, START } from '../fit-problem.js';
import { contender, medianTimes } from '../harness.js';
import { scipyVersion } from '../methods/bridge.js';

const MODEL = 'a*exp(-b*x)+c*exp(-((x-d)/w)^2)';
const NAMED_START = Object.fromEntries(['a', 'b', 'c', 'd', 'w'].map((name, j) => [name, START[j]]));
const REQUIRED_DIGITS = 8;
const RACES = [
  { points: 100, target: 8 },
  { points: 100_000, target: 2 },
];
const GROWTH = [1e5, 1e6, 1e7];
const SCRIPT = fileURLToPath(new URL('curve_fit_peer.py', import.meta.url));
const RACE_HEADER = ['Points', 'Dogleg ms', 'Digits', 'SciPy ms', 'Digits', 'Ratio', 'Target', 'Result'];
const GROWTH_HEADER = ['Points', 'Status', 'Iterations', 'ms', 'ns per point', 'Peak MB of the process'];

const version = scipyVersion();
console.log(version ?? 'python3 has no SciPy, so Dogleg runs alone.');
// This comes first, since the reference solutions of the races raise the peak of memory. One fit warms the code.
grow(GROWTH[0]);
const growth = GROWTH.map(grow);
const races = RACES.map(race);
console.log(`\n${formatTable([RACE_HEADER.slice(0, races[0].length), ...races])}`);
console.log(`\n${formatTable([GROWTH_HEADER, ...growth])}`);

function race({ points, target }: (typeof RACES)[number]): string[] {
  const { data, digitsOf } = fitProblem(points);
  const dogleg = contender(
    'Dogleg',
    () => curveFit(MODEL, data, NAMED_START),
    (fit) => (fit.success ? digitsOf(Object.values(fit.parameters)) : 0),
  );
  const [milliseconds] = medianTimes([dogleg]);
  const digits = dogleg.digits();
  if (digits < REQUIRED_DIGITS) process.exitCode = 1;
  const own = [points.toLocaleString('en'), milliseconds.toPrecision(3), formatDigits(digits)];
  if (!version) return own;

  const peer = scipy(data);
  const peerDigits = digitsOf(peer.parameters);
  const ratio = peer.milliseconds / milliseconds;
  const isMet = ratio >= target && digits >= peerDigits;
  const result = digits < REQUIRED_DIGITS ? 'WRONG' : isMet ? 'met' : 'MISSED';
  const theirs = [peer.milliseconds.toPrecision(3), formatDigits(peerDigits)];
  return [...own, ...theirs, `${ratio.toFixed(2)}×`, `${target}×`, result];
}

function scipy({ x, y }: FitProblem['data']): { milliseconds: number; parameters: number[] } {
  const input = Buffer.concat([x, y].map(({ buffer }) => new Uint8Array(buffer)));
  const env = { ...process.env, OMP_NUM_THREADS: '1', OPENBLAS_NUM_THREADS: '1' };
  return JSON.parse(execFileSync('python3', [SCRIPT, ...START.map(String)], { input, encoding: 'utf8', env }));
}

function grow(points: number): string[] {
  const data = noisyPoints(points);
  const begin = performance.now();
  const { success, status, iterations } = curveFit(MODEL, data, NAMED_START);
  const milliseconds = performance.now() - begin;
  if (!success) process.exitCode = 1;
  const figures = [iterations, milliseconds, (1e6 * milliseconds) / points, process.resourceUsage().maxRSS / 1000];
  return [points.toLocaleString('en'), status, ...figures.map((figure) => figure.toFixed(0))];
}
