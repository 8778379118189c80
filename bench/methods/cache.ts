// Keeps a peer's runs under build/, since they take minutes and do not change with Dogleg's code.
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import type { Minimization } from '../../test/problems/index.js';
import type { Run } from './judge.js';

const FOLDER = new URL('../../build/bench/', import.meta.url);
const PROBLEMS = new URL('../../test/problems/', import.meta.url);

/** Beside the problems, these decide a peer's runs. */
const RULES = ['collection.ts', 'judge.ts', 'local-minimum.ts', 'meter.ts', 'scipy.ts', 'scipy_peer.py'];

function fingerprint(version: string): string {
  const sources = [
    ...RULES.map((name) => new URL(name, import.meta.url)),
    ...readdirSync(PROBLEMS)
      .filter((name) => !name.endsWith('.test.ts'))
      .map((name) => new URL(name, PROBLEMS)),
  ];
  const hash = createHash('sha256').update(version).update(process.versions.v8);
  for (const source of sources) hash.update(readFileSync(source));
  return hash.digest('hex');
}

/** The runs on `problems`. Only those that are not stored for this version and these sources are made. */
export async function cached(
  name: string,
  version: string,
  problems: Minimization[],
  run: (missing: Minimization[]) => Promise<Run[]>,
): Promise<Run[]> {
  const file = new URL(`${name}.json`, FOLDER);
  const key = fingerprint(version);
  const stored: { key?: string; runs: Run[] } = existsSync(file)
    ? JSON.parse(readFileSync(file, 'utf8'))
    : { runs: [] };
  const runs = stored.key === key ? stored.runs : [];
  const runsOn = ({ name }: Minimization): Run[] => runs.filter(({ problem }) => problem === name);

  const missing = problems.filter((problem) => runsOn(problem).length === 0);
  if (missing.length > 0) {
    runs.push(...(await run(missing)));
    mkdirSync(FOLDER, { recursive: true });
    writeFileSync(file, JSON.stringify({ key, runs }));
  }
  return problems.flatMap(runsOn);
}
