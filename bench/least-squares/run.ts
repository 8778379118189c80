// Compares the default of `leastSquares` with its two methods, and with SciPy where it is installed.
import { resolve } from 'node:path';
import { leastSquares } from '../../src/index.js';
import { type LeastSquaresMethod, levenbergMarquardt, structuredSecant } from '../../src/methods.js';
import { type Point, sum } from '../../test/problems/problem.js';
import { converse } from '../methods/bridge.js';
import { announce, readCommand } from '../methods/command.js';
import { print } from '../methods/print.js';
import { geometricMean } from '../methods/statistics.js';
import { type Case, largeResidualCases, mghCases, nistCases } from './cases.js';

const USAGE = `Usage: npm run bench:least-squares -- [data folder] [--no-scipy] [--markdown] [--problem text]
With a folder that holds nist-strd/, NIST's fits are run too.`;

interface Run {
  readonly isSolved: boolean;
  readonly calls: number;
}

type Solver = (cases: Case[], hasJacobian: boolean) => Run[] | Promise<Run[]>;

function dogleg(method?: LeastSquaresMethod): Solver {
  return (cases, hasJacobian) =>
    cases.map(({ residuals, start, jacobian, isSolution }) => {
      const { success, x, evaluations } = leastSquares(residuals, start, { method, ...(hasJacobian && { jacobian }) });
      return { isSolved: success && isSolution(x), calls: evaluations.function + evaluations.gradient };
    });
}

function scipy(method: string): Solver {
  const script = new URL('least_squares_peer.py', import.meta.url);
  const open = ({ residuals, start, jacobian, isSolution }: Case) => {
    let calls = 0;
    const counted = (answer: (x: Point) => number[]) => (x: Point) => (calls++, answer(x));
    return {
      statement: [start],
      answers: { value: counted(residuals), gradient: counted((x) => jacobian!(x).flat()) },
      finish: (status: string, x: Point) => ({ isSolved: status === 'converged' && isSolution(x), calls }),
    };
  };
  return (cases, hasJacobian) => converse([method, hasJacobian ? 'jacobian' : 'none'], cases, open, script);
}

const { parts, flags, select } = readCommand(USAGE, ['no-scipy', 'markdown']);
const version = flags['no-scipy'] ? undefined : announce();
const solvers: Record<string, Solver> = {
  'Dogleg default': dogleg(),
  levenbergMarquardt: dogleg(levenbergMarquardt()),
  structuredSecant: dogleg(structuredSecant()),
  ...(version && { 'SciPy trf': scipy('trf'), 'SciPy lm': scipy('lm') }),
};
const sets = {
  'Moré, Garbow and Hillstrom': mghCases,
  'Large residuals': largeResidualCases,
  ...(parts[0] && { NIST: nistCases(resolve(process.env.INIT_CWD ?? '', parts[0])) }),
};
const chosen = new Set(select(Object.values(sets).flat()));

for (const [title, all] of Object.entries(sets)) {
  const cases = all.filter((one) => chosen.has(one));
  for (const hasJacobian of cases.length === 0 ? [] : cases[0].jacobian ? [true, false] : [false]) {
    const results: Run[][] = [];
    for (const solver of Object.values(solvers)) results.push(await solver(cases, hasJacobian));
    const [own, plain] = results;
    const rows = Object.keys(solvers).map((name, k) => {
      const shared = cases.flatMap((_, i) => (results[k][i].isSolved && own[i].isSolved ? [i] : []));
      const [theirs, ours] = [results[k], own].map((runs) => shared.map((i) => runs[i].calls));
      const ratios = [geometricMean(theirs) / geometricMean(ours), sum(theirs) / sum(ours)];
      const solved = results[k].filter(({ isSolved }) => isSolved).length;
      return [name, `${solved} of ${cases.length}`, ...ratios.map((ratio) => (ratio ? ratio.toFixed(2) : ''))];
    });
    const lost = cases.filter((_, i) => plain[i].isSolved && !own[i].isSolved).map(({ name }) => name);
    if (lost.length > 0) process.exitCode = 1;
    const header = ['Solver', 'Solved', 'Calls, geometric mean', 'Calls, sum'];
    const notes = [`Solved by levenbergMarquardt and not by the default: ${lost.join('; ') || 'none'}.`];
    const given = hasJacobian ? 'with the Jacobian' : 'by differences';
    print({ title: `${title}, ${given}`, rows: [header, ...rows], notes }, flags.markdown);
  }
}
console.log(`
Solved: the solver reports success, at a relative gradient of at most 1e-4, or for NIST with 6 digits in every parameter.
Calls are those of the residuals and the Jacobian, over the default's, on the problems that both solve.
SciPy gets tolerances of 1e-15, and 2000 + 200n as its max_nfev.`);
