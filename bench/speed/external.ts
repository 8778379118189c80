// Peers in processes of their own. Each reads its problem, and then one duration a line. It repeats its work for that
// many milliseconds, and replies with a line of JSON: [mean milliseconds, last answer].
import { spawn, spawnSync } from 'node:child_process';
import { mkdirSync } from 'node:fs';
import { createInterface } from 'node:readline';
import { fileURLToPath } from 'node:url';
import { ONE_THREAD, scipyVersion } from '../python.js';
import type { Peer } from './harness.js';

type Judge = (answer: number[]) => number;

export const pathOf = (file: string): string => fileURLToPath(new URL(file, import.meta.url));

/** Runs the function `task` of peers/tasks.py on the `given` arguments. */
export function python(name: string, task: string, given: object, digitsOf: Judge): Peer {
  if (!scipyVersion()) return { name };
  const plain = (_: string, value: unknown): unknown =>
    ArrayBuffer.isView(value) ? [...(value as Float64Array)] : value;
  return external(name, 'python3', [pathOf('peers/tasks.py'), task], JSON.stringify(given, plain), digitsOf);
}

/** Compiles peers/lmder.c for this processor, and gives it the numbers. */
export function cminpack(numbers: number[], digitsOf: Judge): Peer {
  const name = 'cminpack lmder';
  const folder = pathOf('../../build/bench');
  mkdirSync(folder, { recursive: true });
  const flags = ['-O3', '-march=native', '-I/usr/include/cminpack-1', '-o', `${folder}/lmder`];
  if (spawnSync('cc', [pathOf('peers/lmder.c'), ...flags, '-lcminpack', '-lm']).status !== 0) return { name };
  return external(name, `${folder}/lmder`, [], numbers.join(' '), digitsOf);
}

/** The process ends with its input, and so with this one. */
function external(name: string, command: string, args: string[], problem: string, digitsOf: Judge): Peer {
  const { stdin, stdout } = spawn(command, args, { env: ONE_THREAD, stdio: ['pipe', 'pipe', 'inherit'] });
  const replies = createInterface({ input: stdout })[Symbol.asyncIterator]();
  stdin.write(`${problem}\n`);
  async function repeat(duration: number): Promise<[number, number[]]> {
    stdin.write(`${duration}\n`);
    const { done, value } = await replies.next();
    if (done) throw new Error(`${name} ended without a reply.`);
    return JSON.parse(value);
  }
  return {
    name,
    sample: async (duration: number) => (await repeat(duration))[0],
    digits: async () => digitsOf((await repeat(0))[1]),
  };
}
