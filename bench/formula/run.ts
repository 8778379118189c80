// Times the built package on a formula against SciPy's curve_fit, on one thread: npm run bench:formula
// A wrong answer fails the run. A missed target is only reported, since times depend on the machine.
import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { curveFit } from 'dogleg';
import { formatDigits, formatTable } from '../../scripts/table.js';
import { type FitProblem, fitProblem, MODEL, NAMED_START, START } from '../fit-problem.js';
import { contender, medianTimes } from '../harness.js';
import { scipyVersion } from '../methods/bridge.js';

const REQUIRED_DIGITS = 8;
const RACES = [
  { points: 100, target: 8 },
  { points: 100_000, target: 2 },
];
const SCRIPT = fileURLToPath(new URL('curve_fit_peer.py', import.meta.url));
const RACE_HEADER = ['Points', 'Dogleg ms', 'Digits', 'SciPy ms', 'Digits', 'Ratio', 'Target', 'Result'];

const version = scipyVersion();
console.log(version ?? 'python3 has no SciPy, so Dogleg runs alone.');
const races = RACES.map(race);
console.log(`\n${formatTable([RACE_HEADER.slice(0, races[0].length), ...races])}`);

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
