// What the certificate of a minimum costs, as a fraction of all the calls of a run.
import type { Evaluations } from '../../src/api/types/common.js';
import type { Monitor } from '../../src/run/monitor.js';
import type { Task } from '../../src/run/task.js';
import { Certificate } from '../../src/termination/certificate.js';
import type { Occasion, Verdict } from '../../src/termination/convergence.js';
import { doglegSolvers } from './dogleg.js';
import { type Benchmarked, DERIVATIVES } from './solver.js';
import { totalOf } from './statistics.js';
import type { Table } from './tables.js';

/** The geometric mean. That of the statistics is for counts, and takes none as less than 1. */
const meanFraction = (fractions: number[]): number =>
  Math.exp(fractions.reduce((sum, fraction) => sum + Math.log(fraction), 0) / fractions.length);

/** Runs `work`, and gives the calls that were made inside the certificate. */
function callsInCertificate(work: () => void): number {
  const { prototype } = Certificate;
  const original = Object.getOwnPropertyDescriptor(prototype, 'examine')!;
  let calls = 0;
  prototype.examine = function* (this: Certificate, occasion: Occasion): Task<Verdict> {
    const { monitor } = (this as unknown as { evaluator: { monitor: Monitor } }).evaluator;
    const before: Evaluations = { ...monitor.evaluations };
    const verdict: Verdict = yield* original.value.call(this, occasion);
    calls += totalOf(monitor.evaluations) - totalOf(before);
    return verdict;
  };
  try {
    work();
  } finally {
    Object.defineProperty(prototype, 'examine', original);
  }
  return calls;
}

export function verifying(problems: Benchmarked[]): Table {
  const rows = doglegSolvers
    .filter(({ kind }) => kind === 'default')
    .map((solver) => {
      const fractions: number[] = [];
      for (const problem of problems) {
        let [total, isConverged] = [0, false];
        const inside = callsInCertificate(() => {
          const [run] = solver.run([problem]) as Awaited<ReturnType<typeof solver.run>>;
          [total, isConverged] = [totalOf(run.toStop), run.status === 'converged'];
        });
        if (isConverged) fractions.push(Math.max(inside, 1) / total);
      }
      const means = [meanFraction(fractions), 1 - meanFraction(fractions.map((fraction) => 1 - fraction))];
      return [DERIVATIVES[solver.given], fractions.length, ...means.map((mean) => `${(100 * mean).toFixed(1)}%`)];
    });
  return {
    title: 'The cost of verifying a minimum',
    rows: [['Given', 'Converged', 'Geometric mean', 'By the rest'], ...rows],
    notes: [
      "The fraction of a run's calls that the certificate makes, with its own Newton steps and false alarms, and at least one.",
      "By the rest is one less the geometric mean of the other calls' fraction, which gives costly runs more weight.",
    ],
  };
}
