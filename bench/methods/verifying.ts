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
      const logs: number[] = [];
      for (const problem of problems) {
        let [total, isConverged] = [0, false];
        const inside = callsInCertificate(() => {
          const [run] = solver.run([problem]) as Awaited<ReturnType<typeof solver.run>>;
          [total, isConverged] = [totalOf(run.toStop), run.status === 'converged'];
        });
        if (isConverged) logs.push(Math.log(total / (total - inside)));
      }
      const factor = Math.exp(logs.reduce((sum, log) => sum + log, 0) / logs.length);
      return [DERIVATIVES[solver.given], logs.length, `${(100 * (1 - 1 / factor)).toFixed(1)}%`];
    });
  return {
    title: 'The cost of verifying a minimum',
    rows: [['Given', 'Converged', 'Of all calls'], ...rows],
    notes: [
      "One less the geometric mean of the fraction of calls outside the certificate. The certificate's own Newton steps and false alarms count as inside.",
    ],
  };
}
