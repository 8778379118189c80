// Hock and Schittkowski's problems, without derivatives and at default options.
import { minimize } from '../../src/index.js';
import { OPTIMUM_TOLERANCE } from '../../test/problems/hock-schittkowski/judge.js';
import type { ConstrainedProblem } from '../../test/problems/index.js';
import { geometricMean } from '../methods/statistics.js';
import type { Table } from '../methods/tables.js';
import { runSlsqp } from './slsqp.js';
import { type ConstrainedRun, Tally } from './tally.js';

const TARGET_SHARE = 0.95;

/** A solver's runs, in the order of the problems. */
export interface Entry {
  readonly name: string;
  readonly runs: ConstrainedRun[];
}

const solvedCount = ({ runs }: Entry): number => runs.filter(({ isSolved }) => isSolved).length;

const falseCount = ({ runs }: Entry): number =>
  runs.filter(({ status, isSolved }) => status === 'converged' && !isSolved).length;

export async function generalTables(
  problems: ConstrainedProblem[],
  version: string | undefined,
  withDetails: boolean,
): Promise<Table[]> {
  const entries: Entry[] = [{ name: 'Dogleg', runs: problems.map(runDogleg) }];
  if (version) {
    entries.push({ name: 'SciPy SLSQP', runs: await runSlsqp(version, 'default', problems) });
    entries.push({ name: 'SciPy SLSQP, tight', runs: await runSlsqp(version, 'tight', problems) });
  }
  return [...(withDetails ? [details(problems, entries)] : []), overview(entries)];
}

function runDogleg(problem: ConstrainedProblem): ConstrainedRun {
  const { start, lower, upper } = problem;
  const tally = new Tally(problem);
  try {
    const { status, x } = minimize(tally.value, start, { lower, upper, constraints: tally.constraints });
    return tally.judge(status, x);
  } catch (error) {
    return tally.judge(`error: ${String(error)}`);
  }
}

/** Dogleg's entry comes first. */
export function overview(entries: Entry[]): Table {
  const [own, ...peers] = entries;
  const isShared = (_: ConstrainedRun, i: number): boolean => entries.every(({ runs }) => runs[i].isSolved);
  const isMet =
    solvedCount(own) >= Math.max(TARGET_SHARE * own.runs.length, ...peers.map(solvedCount)) && falseCount(own) === 0;
  const rows = entries.map((entry) => {
    const { name, runs } = entry;
    const meanOf = (count: 'calls' | 'points'): string =>
      geometricMean(runs.filter(isShared).map((run) => run[count])).toFixed(1);
    const successes = runs.filter(({ status }) => status === 'converged').length;
    const verdict = entry !== own ? '' : isMet ? 'met' : 'MISSED';
    return [name, solvedCount(entry), successes, falseCount(entry), meanOf('calls'), meanOf('points'), verdict];
  });
  return {
    title: `${own.runs.length} problems of Hock and Schittkowski, without derivatives`,
    rows: [['Solver', 'Solved', 'Successes', 'False successes', 'f', 'Points', 'Target'], ...rows],
    notes: [
      `Solved: the point returned has a violation of at most ${OPTIMUM_TOLERANCE}, and f within ${OPTIMUM_TOLERANCE} · max(1, |f⁎|) of a known local minimum f⁎. A false success is a reported success that is not solved.`,
      `f counts its calls, and Points the different points at which f or a constraint was called. Both run up to the solver's own stop, and are geometric means over the ${own.runs.filter(isShared).length} problems that all solve.`,
      'All options are the defaults, but for ftol = 1e-10 and maxiter = 1000 in the tight SLSQP.',
      `The target is ${100 * TARGET_SHARE}% solved, no fewer than any peer, and no false success.`,
    ],
  };
}

function details(problems: ConstrainedProblem[], entries: Entry[]): Table {
  const cell = ({ status, isSolved, value, violation, points }: ConstrainedRun): string => {
    if (isSolved) return status === 'converged' ? String(points) : `${points}, ${status}`;
    const ending = status === 'converged' ? 'FALSE' : status;
    return value === undefined ? ending : `${ending} at ${value.toPrecision(9)}, ${violation?.toExponential(0)}`;
  };
  const rows = problems.map(({ name, minima }, i) => [
    name,
    minima[0].toPrecision(9),
    ...entries.map(({ runs }) => cell(runs[i])),
  ]);
  return {
    title: 'By problem, without derivatives',
    rows: [['Problem', 'Minimum', ...entries.map(({ name }) => name)], ...rows],
    notes: ['The points of a solved run, or how an unsolved one ended, with its f and its violation.'],
  };
}
