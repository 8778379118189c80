// SciPy's entries.
import { type Conversation, converse } from '../methods/bridge.js';
import { cached } from '../methods/cache.js';
import type { Case } from './cases.js';
import { Judge, type Run } from './judge.js';

const SCRIPT = new URL('roots_peer.py', import.meta.url);
const RULES = [SCRIPT, ...['judge.ts', 'scipy.ts'].map((file) => new URL(file, import.meta.url))];

export function runScipy(version: string, method: string, options: 'default' | 'tight', cases: Case[]): Promise<Run[]> {
  function open(system: Case): Conversation<Run> {
    const judge = new Judge(system, options === 'tight');
    return {
      statement: [system.start, system.lower ?? [], system.upper ?? []],
      answers: { value: judge.residuals },
      finish: (status, x) => judge.verdict(status, x),
    };
  }
  const run = (missing: Case[]): Promise<Run[]> => converse([method, options], missing, open, SCRIPT);
  return cached({ name: `roots-${method}-${options}`, version, rules: RULES, factsOf, run }, cases);
}

const factsOf = (system: Case, x: number[]): unknown[] => [system, system.residuals(x)];
