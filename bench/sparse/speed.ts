// The default method beside SciPy's L-BFGS-B, on the quadratics of Lin and Moré's table with 10,000 variables.
import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { journalBearing, type SparseMinimization, torsion } from '../../test/problems/index.js';
import { ACCURACY } from '../methods/judge.js';
import type { Table } from '../methods/tables.js';
import { SECOND_ORDER, type SecondOrder, solve } from './solve.js';

const TARGET = 2;
/** The first runs warm up, and the median of the others counts. */
const WARM_UPS = 1;
const RUNS = WARM_UPS + 5;
/** Errors below this are the rounding of f, and SciPy is not asked to match them. */
const FINEST_ACCURACY = 1e-12;
const PYTHON_TIME_LIMIT_MS = 600_000;

/** The evaluations of f in one run. */
type Trace = [milliseconds: number, value: number][];

const HEADER = [
  ...['Problem', 'Given', 'Status', 'Iterations', 'Gradients'],
  ...[`ms to ${ACCURACY}`, 'SciPy ms', 'Ratio', 'ms to stop', 'Error', 'SciPy ms', 'Ratio', `Target ${TARGET}×`],
];

export function speed(withScipy: boolean): Table {
  const problems = [
    ...[1, 5, 10].map((c) => torsion(200, 50, c)),
    torsion(100),
    ...[0.1, 0.5, 0.9].map((eccentricity) => journalBearing(100, 100, eccentricity)),
  ];
  return {
    title: '10,000 variables with bounds: the default method and L-BFGS-B',
    rows: [HEADER, ...problems.flatMap((problem) => compare(problem, withScipy))],
    notes: [
      'The error is (f − f*)/min(f₀ − f*, max(1, |f*|)), where f* is the lowest value of any run.',
      `First both are timed to an error of ${ACCURACY}. Then Dogleg is timed to its own stop, and SciPy to the same error or ${FINEST_ACCURACY}, whichever is larger. The target asks for both ratios.`,
      'A ">" marks a run of SciPy that ended before that accuracy.',
    ],
  };
}

function compare(problem: SparseMinimization, withScipy: boolean): string[][] {
  console.error(`Running ${problem.name}`);
  const peer = withScipy ? runScipy(problem) : [];
  const own = SECOND_ORDER.map((given) => Array.from({ length: RUNS }, () => run(problem, given)).slice(WARM_UPS));
  const traces = [...peer, ...own.flat().map(({ trace }) => trace)];
  const lowest = Math.min(...traces.map((trace) => Math.min(...trace.map(([, value]) => value))));
  const unit = Math.min(problem.value(problem.start) - lowest, Math.max(1, Math.abs(lowest)));

  const reaching = (trace: Trace, error: number) => trace.find(([, value]) => value - lowest <= error * unit);
  const beside = (milliseconds: number, error: number): { cells: string[]; isMet: boolean } => {
    if (!withScipy) return { cells: ['', ''], isMet: false };
    const time = median(peer.map((trace) => (reaching(trace, error) ?? trace[trace.length - 1])[0]));
    const mark = reaching(peer[0], error) ? '' : '>';
    const ratio = time / milliseconds;
    return { cells: [mark + time.toFixed(0), mark + ratio.toFixed(1)], isMet: ratio >= TARGET };
  };

  return own.map((runs, i) => {
    const { status, iterations, evaluations, value } = runs[0].result;
    const error = (value - lowest) / unit;
    const toAccuracy = median(runs.map(({ trace }) => reaching(trace, ACCURACY)?.[0] ?? Infinity));
    const toStop = median(runs.map(({ milliseconds }) => milliseconds));
    const [early, late] = [beside(toAccuracy, ACCURACY), beside(toStop, Math.max(error, FINEST_ACCURACY))];
    return [
      ...[problem.name, SECOND_ORDER[i], status, String(iterations), String(evaluations.gradient)],
      ...[toAccuracy.toFixed(0), ...early.cells, toStop.toFixed(0), error.toExponential(0), ...late.cells],
      !withScipy ? '' : early.isMet && late.isMet ? 'met' : 'missed',
    ];
  });
}

function run(problem: SparseMinimization, given: SecondOrder) {
  const trace: Trace = [];
  const begin = performance.now();
  const value: SparseMinimization['value'] = (x) => {
    const f = problem.value(x);
    trace.push([performance.now() - begin, f]);
    return f;
  };
  const result = solve({ ...problem, value }, given);
  return { result, trace, milliseconds: performance.now() - begin };
}

function runScipy({ start, lower, upper, gradient, hessian }: SparseMinimization): Trace[] {
  const { rowPointers, columnIndices, values } = hessian(start);
  const arrays = { rowPointers, columnIndices, values, linear: gradient(start.map(() => 0)), start, lower, upper };
  const output = execFileSync('python3', [fileURLToPath(new URL('scipy_peer.py', import.meta.url)), String(RUNS)], {
    input: JSON.stringify(Object.fromEntries(Object.entries(arrays).map(([name, array]) => [name, [...array]]))),
    env: { ...process.env, OMP_NUM_THREADS: '1', OPENBLAS_NUM_THREADS: '1' },
    encoding: 'utf8',
    maxBuffer: Infinity,
    timeout: PYTHON_TIME_LIMIT_MS,
  });
  return JSON.parse(output).slice(WARM_UPS);
}

function median(values: number[]): number {
  return values.sort((a, b) => a - b)[values.length >> 1];
}
