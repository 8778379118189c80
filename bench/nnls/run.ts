// Times nnls against SciPy's, on one thread: npm run bench:nnls
// Residual norms that differ fail the run. A missed target is only reported, since times depend on the machine.
import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { formatTable } from '../../scripts/table.js';
import { nnls } from '../../src/index.js';
import { contender, medianTimes } from '../harness.js';
import { scipyVersion } from '../methods/bridge.js';
import { denseProblem, KINDS } from './problems.js';

const TARGET = 2;
const TOLERANCE = 1e-10;
const SCRIPT = fileURLToPath(new URL('nnls_peer.py', import.meta.url));
const HEADER = ['2000 × 500', 'Dogleg ms', 'Residual norm', 'SciPy ms', 'Residual norm', 'Ratio', 'Target', 'Result'];

const version = scipyVersion();
console.log(version ?? 'python3 has no SciPy, so Dogleg runs alone.');

const rows = KINDS.map((kind) => {
  const { A, b } = denseProblem(kind);
  const { residualNorm } = nnls(A, b);
  const [milliseconds] = medianTimes([
    contender(
      'Dogleg',
      () => nnls(A, b),
      () => NaN,
    ),
  ]);
  const own = [kind, milliseconds.toFixed(1), residualNorm.toPrecision(13)];
  if (!version) return own;

  const env = { ...process.env, OMP_NUM_THREADS: '1', OPENBLAS_NUM_THREADS: '1' };
  const peer = JSON.parse(
    execFileSync('python3', [SCRIPT], { input: JSON.stringify({ A, b }), encoding: 'utf8', env }),
  );
  const ratio = peer.milliseconds / milliseconds;
  const isSame = Math.abs(residualNorm / peer.residualNorm - 1) <= TOLERANCE;
  if (!isSame) process.exitCode = 1;
  const result = isSame ? (ratio >= TARGET ? 'met' : 'MISSED') : 'WRONG';
  return [
    ...own,
    peer.milliseconds.toFixed(1),
    peer.residualNorm.toPrecision(13),
    `${ratio.toFixed(2)}×`,
    `${TARGET}×`,
    result,
  ];
});
console.log(`\n${formatTable([HEADER.slice(0, rows[0].length), ...rows])}`);
