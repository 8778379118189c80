// Keeps a peer's runs under build/, since they take minutes and do not change with Dogleg's code.
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import type { Minimization } from '../../test/problems/index.js';
import type { Run } from './judge.js';

const FOLDER = new URL('../../build/bench/', import.meta.url);

/** Beside the problem and the peer's version, these decide a run. */
const RULES = ['judge.ts', 'local-minimum.ts', 'meter.ts', 'scipy.ts', 'scipy_peer.py'];

const digestOf = (...facts: unknown[]): string => createHash('sha256').update(JSON.stringify(facts)).digest('hex');

/** A problem is known by its answers at an irregular point, so that adding another costs only that one's runs. */
function fingerprint({ name, start, minima, value, gradient, hessianProduct }: Minimization): string {
  const x = start.map((entry, i) => entry + 0.01 * Math.cos(i));
  return digestOf(name, start, minima, value(x), gradient(x), hessianProduct(x, x));
}

/** The runs on `problems`. Only those that are not stored for this version and these rules are made. */
export async function cached(
  name: string,
  version: string,
  problems: Minimization[],
  run: (missing: Minimization[]) => Promise<Run[]>,
): Promise<Run[]> {
  const rules = RULES.map((file) => readFileSync(new URL(file, import.meta.url), 'utf8'));
  const file = new URL(`${name}-${digestOf(version, rules).slice(0, 12)}.json`, FOLDER);
  const runs: Record<string, Run> = existsSync(file) ? JSON.parse(readFileSync(file, 'utf8')) : {};

  const missing = problems.filter((problem) => !runs[fingerprint(problem)]);
  if (missing.length > 0) {
    console.error(`Running ${name} on ${missing.length} problems. This can take minutes, and is kept for next time.`);
    for (const [i, made] of (await run(missing)).entries()) runs[fingerprint(missing[i])] = made;
    mkdirSync(FOLDER, { recursive: true });
    writeFileSync(file, JSON.stringify(runs));
  }
  return problems.map((problem) => runs[fingerprint(problem)]);
}
