// What the commands of the benchmarks that compare methods share.
import { arch, cpus, platform } from 'node:os';
import { parseArgs } from 'node:util';
import { scipyVersion } from '../python.js';
import { type Benchmarked, labelOf, type Result, type Solver } from './solver.js';

export interface Command<Flag extends string> {
  readonly parts: string[];
  readonly flags: Record<Flag, boolean>;
  /** Those that `--problem` asks for. */
  readonly select: <Problem extends { name: string }>(problems: Problem[]) => Problem[];
  readonly refuse: (reason: string) => never;
}

export function readCommand<Flag extends string>(usage: string, flags: Flag[]): Command<Flag> {
  const refuse = (reason: string): never => {
    console.error(`${reason}\n\n${usage}`);
    process.exit(2);
  };
  try {
    const switches = Object.fromEntries(flags.map((flag) => [flag, { type: 'boolean', default: false } as const]));
    const { values, positionals } = parseArgs({
      options: { ...switches, problem: { type: 'string', default: '' } },
      allowPositionals: true,
    });
    const text = String(values.problem).toLowerCase();
    return {
      parts: positionals,
      flags: values as unknown as Record<Flag, boolean>,
      select(problems) {
        const chosen = problems.filter(({ name }) => name.toLowerCase().includes(text));
        return chosen.length > 0 ? chosen : refuse(`No problem has "${values.problem}" in its name.`);
      },
      refuse,
    };
  } catch (error) {
    return refuse(error instanceof Error ? error.message : String(error));
  }
}

/** Prints the machine and SciPy's version, and returns that version if SciPy is installed. */
export function announce(): string | undefined {
  const version = scipyVersion();
  console.log(`${cpus()[0]?.model}, ${cpus().length} cores, ${platform()} ${arch()}, Node ${process.versions.node}`);
  console.log(version ?? 'python3 with SciPy was not found, so Dogleg runs alone.');
  return version;
}

export async function runAll(solvers: Solver[], problems: Benchmarked[]): Promise<Result[]> {
  const results: Result[] = [];
  for (const { run, ...solver } of solvers) {
    const start = performance.now();
    results.push({ ...solver, runs: await run(problems) });
    console.error(`Ran ${labelOf(solver)} in ${((performance.now() - start) / 1000).toFixed(1)} s`);
  }
  return results;
}
