// Equations and a fit from the pattern of the Jacobian alone, beside SciPy's least_squares with jac_sparsity.
import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import type { Table } from '../methods/tables.js';
import { ONE_THREAD } from '../python.js';

const TARGET = 2;
const SIZE = 100_000;
const PROBLEMS = ['tridiagonalSystem', 'boundaryValueSystem', 'smoothingFit'];
const SCIPY_SECONDS = 20;
/** SciPy has arrived when its ‖r‖ is within these of Dogleg's: a share of that, and a share of ‖r‖ at the start. */
const SAME_NORM = 1e-10;
const SHARE_OF_START = 1e-12;

interface Run {
  readonly status: string;
  readonly calls: number;
  readonly norm: number;
  readonly milliseconds: number;
  readonly bytesPerNonzero: number;
}

export function jacobians(withScipy: boolean): Table {
  const header = ['Problem', 'Status', 'Calls', '‖r‖', 'ms', 'Bytes per nonzero', `At ${4 * SIZE}`];
  return {
    title: `${SIZE} unknowns from jacobianPattern alone: the default method and least_squares`,
    rows: [
      [...header, 'SciPy ‖r‖', 'SciPy ms', 'Ratio', `Target ${TARGET}×`],
      ...PROBLEMS.map((name) => compare(name, withScipy)),
    ],
    notes: [
      `Dogleg is timed to its own stop. SciPy is timed to the first call whose ‖r‖ exceeds Dogleg's by at most ${SAME_NORM} of it and ${SHARE_OF_START} of the first.`,
      `A ">" marks a run of SciPy that ended, or was ended after ${SCIPY_SECONDS} s, before that accuracy.`,
      'Memory is the rise of the peak resident size during the solve.',
    ],
  };
}

function compare(name: string, withScipy: boolean): string[] {
  console.error(`Running ${name}`);
  const [own, larger] = [runOwn(name, SIZE), runOwn(name, 4 * SIZE)];
  const cells = [name, own.status, String(own.calls), own.norm.toPrecision(3), own.milliseconds.toFixed(0)];
  cells.push(own.bytesPerNonzero.toFixed(0), larger.bytesPerNonzero.toFixed(0));
  if (!withScipy) return [...cells, '', '', '', ''];
  const limits = [SIZE, own.norm * (1 + SAME_NORM), SHARE_OF_START, SCIPY_SECONDS].map(String);
  const peer: { norm: number; milliseconds: number; hasArrived: boolean } = JSON.parse(
    output('python3', [pathOf('scipy_jacobians.py'), name, ...limits]),
  );
  const mark = peer.hasArrived ? '' : '>';
  const ratio = peer.milliseconds / own.milliseconds;
  const verdict = own.status === 'converged' && ratio >= TARGET ? 'met' : 'missed';
  return [...cells, peer.norm.toPrecision(3), mark + peer.milliseconds.toFixed(0), mark + ratio.toFixed(1), verdict];
}

/** In a process of its own, whose peak memory is that of this solve. */
function runOwn(name: string, n: number): Run {
  const args = [...process.execArgv, '--expose-gc', pathOf('jacobians-run.ts'), name, String(n)];
  return JSON.parse(output(process.execPath, args));
}

function output(command: string, args: string[]): string {
  return execFileSync(command, args, { env: ONE_THREAD, encoding: 'utf8' });
}

function pathOf(file: string): string {
  return fileURLToPath(new URL(file, import.meta.url));
}
