// Keeps a peer's runs under build/, since they take minutes and do not change with Dogleg's code.
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';

const FOLDER = new URL('../../build/bench/', import.meta.url);

/** Beside the problem and the peer's version, these decide every run. */
const BRIDGE = ['bridge.ts', 'scipy_peer.py'].map((file) => new URL(file, import.meta.url));

export interface Peer<Problem, Run> {
  readonly name: string;
  readonly version: string;
  /** The other sources that decide a run. */
  readonly rules: URL[];
  /** A problem is known by its answers at an irregular point, so that adding another costs only that one's runs. */
  readonly factsOf: (problem: Problem, x: number[]) => unknown[];
  readonly run: (problems: Problem[]) => Promise<Run[]>;
}

const digestOf = (...facts: unknown[]): string => createHash('sha256').update(JSON.stringify(facts)).digest('hex');

/** The runs on `problems`. Only those that are not stored for this version and these rules are made. */
export async function cached<Problem extends { start: number[] }, Run>(
  { name, version, rules, factsOf, run }: Peer<Problem, Run>,
  problems: Problem[],
): Promise<Run[]> {
  const irregular = ({ start }: Problem): number[] => start.map((entry, i) => entry + 0.01 * Math.cos(i));
  const fingerprint = (problem: Problem): string => digestOf(...factsOf(problem, irregular(problem)));
  const sources = [...BRIDGE, ...rules].map((file) => readFileSync(file, 'utf8'));
  const file = new URL(`${name}-${digestOf(version, sources).slice(0, 12)}.json`, FOLDER);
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
