// The tables that compare solvers on a set of cases.
import { geometricMean } from '../methods/statistics.js';
import type { Table } from '../methods/tables.js';
import type { Case } from './cases.js';
import { ACCURACY, BUDGET, isFalseSuccess, isUnclaimedRoot, type Run } from './judge.js';

export interface Entry {
  readonly name: string;
  /** A `tight` entry is SciPy with tolerances that are out of reach, so its own verdict says nothing. */
  readonly kind: 'dogleg' | 'scipy' | 'tight';
  readonly runs: Run[];
}

const solvedCount = (runs: Run[]): number => runs.filter(({ isSolved }) => isSolved).length;

/** The first entry is the default. */
export function overview(title: string, cases: Case[], entries: Entry[]): Table {
  const groups = [...new Set(cases.map(({ group }) => group))];
  const inGroup = <Item>(items: Item[], group: string): Item[] => items.filter((_, i) => cases[i].group === group);
  const own = entries[0].runs;

  const rows = entries.map(({ name, kind, runs }) => {
    const shared = cases.flatMap((_, i) => (runs[i].isSolved && own[i].isSolved ? [i] : []));
    const mean = (of: Run[], field: 'evaluations' | 'toAccuracy'): number =>
      geometricMean(shared.map((i) => of[i][field]!));
    const verdicts = [
      runs.filter(isFalseSuccess).length,
      runs.filter(isUnclaimedRoot).length,
      mean(runs, 'evaluations').toFixed(0),
    ];
    return [
      name,
      solvedCount(runs),
      ...(groups.length > 1 ? groups.map((group) => solvedCount(inGroup(runs, group))) : []),
      ...verdicts.map((cell) => (kind === 'tight' ? '' : cell)),
      mean(runs, 'toAccuracy').toFixed(0),
      (mean(runs, 'toAccuracy') / mean(own, 'toAccuracy')).toFixed(2),
    ];
  });
  const header = [
    ...['Solver', `Solved of ${cases.length}`],
    ...(groups.length > 1 ? groups.map((group) => `${group} (${inGroup(cases, group).length})`) : []),
    ...['False successes', 'Unclaimed roots', 'Calls to stop', 'Calls to root', 'Over default'],
  ];
  const peers = entries.filter(({ kind }) => kind !== 'dogleg');
  const isMet = !own.some(isFalseSuccess) && peers.every(({ runs }) => solvedCount(own) > solvedCount(runs));
  const target = `Target, that the default solves more than each of SciPy's with no false success: ${isMet ? 'met' : 'MISSED'}.`;
  return {
    title,
    rows: [header, ...rows],
    notes: [
      `Solved means ‖F‖ ≤ ${ACCURACY} in the system's own units, within ${BUDGET}(n + 1) calls and without a Jacobian.`,
      'A false success is claimed and not solved. An unclaimed root is solved and not claimed.',
      'Calls are geometric means over the cases that the default solves too.',
      ...(peers.length > 0 ? ['"tight" has its tolerances and limits out of reach.', target] : []),
    ],
  };
}

/** Every case on which one of Dogleg's entries does not claim and find a root. */
export function details(cases: Case[], entries: Entry[]): Table {
  const isClean = ({ status, isSolved }: Run): boolean => isSolved && status === 'converged';
  const cell = (run: Run, kind: Entry['kind']): string | number => {
    if (isClean(run) || (run.isSolved && kind === 'tight')) return run.evaluations;
    return `${run.status} ${(run.norm ?? Infinity).toExponential(0)} ${run.evaluations}`;
  };
  const rows = cases.flatMap(({ name }, i) =>
    entries.some(({ kind, runs }) => kind === 'dogleg' && !isClean(runs[i]))
      ? [[name, ...entries.map(({ kind, runs }) => cell(runs[i], kind))]]
      : [],
  );
  return {
    title: 'Cases to look at',
    rows: [['Case', ...entries.map(({ name }) => name)], ...rows],
    notes: ['A cell holds the calls, after the status and ‖F‖ where the run did not claim and find a root.'],
  };
}
