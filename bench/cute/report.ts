// Prints the outcome of the runs.
import { formatTable } from '../../scripts/table.js';
import { geometricMean } from '../methods/statistics.js';
import { claimsSaddle, isFalseSuccess, isSolved, type Run } from './solve.js';

/** What `reference.json` says of a problem. */
export interface Reference {
  readonly n: number;
  readonly m: number;
  readonly kind: string;
  readonly size: string;
  readonly best: number | null;
  readonly ipoptSolved: boolean;
}

export interface Entry {
  /** The problem's name and the derivatives that were given. */
  readonly label: string;
  readonly reference: Reference;
  readonly run: Run;
}

export function printRuns(title: string, entries: Entry[]): void {
  if (entries.length === 0) return;
  const rows = entries.map(({ label, reference: { n, m, best }, run }) => [
    label,
    n,
    m,
    run.status === 'error' ? run.message : run.status,
    ...[run.value, best].map((value) => value?.toPrecision(8) ?? ''),
    ...[run.violation, run.kkt].map((error) => error?.toExponential(0) ?? ''),
    run.calls ?? '',
    Math.round(run.milliseconds),
  ]);
  const header = ['Problem', 'n', 'm', 'Status', 'f', 'Best', 'Violation', 'KKT', 'Calls', 'ms'];
  console.log(`\n${title}\n\n${formatTable([header, ...rows])}`);
}

export function printSummary(entries: Entry[]): void {
  const where = (test: (run: Run) => boolean, among = entries): Entry[] => among.filter(({ run }) => test(run));
  printRuns(
    'Failures',
    where(({ status }) => status !== 'converged'),
  );
  printRuns('False successes', where(isFalseSuccess));
  printRuns('Successes at a saddle', where(claimsSaddle));
  const rowOf = (name: string, among: Entry[]): (string | number)[] => [
    name,
    among.length,
    ...[isSolved, isFalseSuccess, claimsSaddle].map((test) => where(test, among).length),
    among.filter(({ reference }) => reference.ipoptSolved).length,
    (among.reduce((sum, { run }) => sum + run.milliseconds, 0) / 1000).toFixed(1),
  ];
  const kinds = [...new Set(entries.map(({ reference }) => reference.kind))].sort();
  const rows = kinds.map((kind) =>
    rowOf(
      kind,
      entries.filter(({ reference }) => reference.kind === kind),
    ),
  );
  const header = ['Kind', 'Runs', 'Solved', 'False successes', 'Saddles', 'Ipopt solves', 'Seconds'];
  console.log(`\n${formatTable([header, ...rows, rowOf('all', entries)])}`);
}

export function printChanges(entries: Entry[], earlier: Record<string, Run>): void {
  const shared = entries.filter(({ label }) => label in earlier);
  const where = (before: boolean, now: boolean): Entry[] =>
    shared.filter(({ label, run }) => isSolved(earlier[label]) === before && isSolved(run) === now);
  const labels = (some: Entry[]): string => some.map(({ label }) => label).join(', ') || 'none';
  const ratios = where(true, true).map(({ label, run }) => Number(run.calls) / Number(earlier[label].calls));
  console.log(`\nLost: ${labels(where(true, false))}\nGained: ${labels(where(false, true))}`);
  if (ratios.length === 0) return;
  console.log(`Calls where both solve: ${geometricMean(ratios).toFixed(3)} times the earlier, in geometric mean`);
}
