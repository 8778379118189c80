// The tables of the benchmark, as rows of text with the header first.
import { ACCURACY, GRADIENT_LIMIT, type Run } from './judge.js';
import { BUDGET } from './meter.js';
import { DERIVATIVES, labelOf, type Result } from './solver.js';
import { compare, meansOf, solvedOf, totalOf } from './statistics.js';

export interface Table {
  readonly title: string;
  readonly rows: (string | number)[][];
  readonly notes: string[];
}

const COLUMNS = ['function', 'gradient', 'hessian', 'total', 'toStop'] as const;
const HEADINGS = ['f', 'Gradient', 'Hessian', 'All', 'All to stop'];

const formatMean = (mean: number): string => (mean === 0 ? '' : mean.toFixed(mean < 100 ? 1 : 0));

const isUnearned = ({ status, toAccuracy }: Run): boolean => status === 'converged' && !toAccuracy;

export function overview(results: Result[]): Table {
  const rows = results.map(({ name, kind, given, runs }) => {
    const means = meansOf(runs);
    const count = (test: (run: Run) => boolean): number | string => (kind === 'peer' ? '' : runs.filter(test).length);
    return [
      ...[name, DERIVATIVES[given], solvedOf(runs).length],
      ...COLUMNS.map((column) => formatMean(means[column])),
      ...[count(({ status }) => status === 'converged'), count(({ isRejected }) => isRejected), count(isUnearned)],
    ];
  });
  return {
    title: `All solvers on ${results[0].runs.length} problems`,
    rows: [['Solver', 'Given', 'Solved', ...HEADINGS, 'Converged', 'Rejected', 'Unsolved'], ...rows],
    notes: [
      `Solved: the lowest f met is within ${ACCURACY} · min(f₀ − f⁎, max(1, |f⁎|)) of a published minimum f⁎, or of a strict local minimum that Newton's method confirms from that point.`,
      `The budget is ${BUDGET} (n + 1) calls of f, and a call of a derivative counts as n of them. No solver has a limit on iterations.`,
      'Calls are geometric means over the problems that the solver solves, up to the first f of that accuracy. Hessian counts products too.',
      "All to stop: up to the solver's own stop. SciPy runs with gtol = 1e-12 and ftol = 0, so this figure is above what its defaults spend.",
      `Of the runs that Dogleg calls converged, Rejected have an exact relative gradient above ${GRADIENT_LIMIT.toExponential()}, and Unsolved fail the test of solved.`,
    ],
  };
}

/** Each default beside every peer with the same derivatives, or each method beside the first such peer. */
export function besidePeers(results: Result[], kind: 'default' | 'method', target = 1): Table {
  const isDefault = kind === 'default';
  const rows = results
    .filter((result) => result.kind === kind)
    .flatMap((own) => {
      const peers = results.filter((peer) => peer.kind === 'peer' && peer.given === own.given);
      return peers.slice(0, isDefault ? undefined : 1).map((peer) => comparisonRow(own, peer, target));
    });
  const header = [isDefault ? 'Given' : 'Method', 'Peer', 'Solved', 'Both', ...HEADINGS, 'Ratio'];
  const notes = [
    'Pairs are Dogleg / SciPy. Calls are geometric means over the problems that both solve, and Ratio is that of All.',
  ];
  return isDefault
    ? {
        title: 'The defaults beside SciPy',
        rows: [[...header, 'Target'], ...rows],
        notes: [...notes, `The target is at least as many solved, and a ratio of at most ${target}.`],
      }
    : { title: 'The methods beside SciPy', rows: [header, ...rows], notes };
}

function comparisonRow(own: Result, peer: Result, target: number): (string | number)[] {
  const { shared, isMet, ...means } = compare(own.runs, peer.runs, target);
  const pairs = COLUMNS.map((column) => [means.own[column], means.peer[column]].map(formatMean));
  const row = [
    own.kind === 'default' ? DERIVATIVES[own.given] : own.name,
    peer.name,
    `${solvedOf(own.runs).length} / ${solvedOf(peer.runs).length}`,
    shared,
    ...pairs.map((pair) => (pair.some(Boolean) ? pair.map((mean) => mean || '0').join(' / ') : '')),
    shared > 0 ? (means.own.total / means.peer.total).toFixed(3) : '',
  ];
  return own.kind === 'default' ? [...row, isMet ? 'met' : 'MISSED'] : row;
}

/** The runs that need a look: a doubtful claim of convergence, an exception in Dogleg, or a run that time cut off. */
export function incidents(results: Result[]): Table {
  const incidentOf = (run: Run): string | undefined => {
    if (run.isRejected) return `converged, gradient rejected, ${run.toAccuracy ? 'solved' : 'unsolved'}`;
    if (isUnearned(run)) return 'converged, unsolved';
    return run.status === 'time-limit' || run.status.startsWith('error') ? run.status : undefined;
  };
  const rows = results.flatMap((result) =>
    result.runs.flatMap((run) => {
      const incident = incidentOf(run);
      return incident ? [[labelOf(result), run.problem, run.value.toExponential(6), incident]] : [];
    }),
  );
  return { title: 'Runs to look at', rows: [['Solver', 'Problem', 'f', 'Incident'], ...rows], notes: [] };
}

/** A row for each problem and a column for each solver. */
export function details(results: Result[]): Table {
  const cell = ({ toAccuracy, toStop, status, value }: Run): string =>
    toAccuracy ? `${totalOf(toAccuracy)} (${totalOf(toStop)})` : `${status.split(':')[0]} at ${value.toExponential(5)}`;
  const rows = results[0].runs.map(({ problem }, i) => [problem, ...results.map(({ runs }) => cell(runs[i]))]);
  return {
    title: `By problem, given: ${DERIVATIVES[results[0].given]}`,
    rows: [['Problem', ...results.map(({ name }) => name)], ...rows],
    notes: ['All calls up to the accuracy (and up to the stop), or how an unsolved run ended and its lowest f.'],
  };
}
