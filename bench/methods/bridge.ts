// Lets SciPy call JavaScript functions over a pipe. scipy_peer.py describes the messages.
import { spawn } from 'node:child_process';
import type { Readable } from 'node:stream';
import { fileURLToPath } from 'node:url';
import type { Point } from '../../test/problems/problem.js';
import { ONE_THREAD } from '../python.js';
import { Cutoff, TIME_LIMIT_MS } from './meter.js';

const SCRIPT = new URL('scipy_peer.py', import.meta.url);
const BYTES = Float64Array.BYTES_PER_ELEMENT;

/** By their codes in the messages. */
const REQUESTS = ['value', 'gradient', 'hessian', 'product', 'constraints', 'converged', 'stopped', 'failed'] as const;

/** One run, from this side. */
export interface Conversation<Run> {
  /** The vectors that state the problem, the start first. */
  readonly statement: Point[];
  /** They get the point, and a product also its vector. They may throw a `Cutoff`. */
  readonly answers: Partial<Record<(typeof REQUESTS)[number], (x: Float64Array, v: Float64Array) => Point>>;
  /** The point is the one that SciPy returned, and empty if it returned none. */
  readonly finish: (status: string, x: Float64Array) => Run;
}

/** Runs the script with `args` on each problem in turn. */
export async function converse<Problem, Run>(
  args: string[],
  problems: Problem[],
  open: (problem: Problem) => Conversation<Run>,
  script = SCRIPT,
): Promise<Run[]> {
  const python = spawn('python3', [fileURLToPath(script), ...args], {
    stdio: ['pipe', 'pipe', 'inherit'],
    env: ONE_THREAD,
  });
  const requests = messagesOf(python.stdout);
  const send = (numbers: Point): void => {
    const message = new Float64Array(1 + numbers.length);
    message[0] = numbers.length;
    message.set(numbers, 1);
    python.stdin.write(new Uint8Array(message.buffer));
  };

  const runs: Run[] = [];
  for (const problem of problems) {
    // The meter cannot end a run that has ceased to call it.
    const watchdog = setTimeout(() => python.kill(), 2 * TIME_LIMIT_MS);
    runs.push(await serve(open(problem), requests, send).finally(() => clearTimeout(watchdog)));
  }
  python.stdin.end();
  return runs;
}

async function serve<Run>(
  { statement, answers, finish }: Conversation<Run>,
  requests: AsyncIterator<Float64Array>,
  send: (numbers: Point) => void,
): Promise<Run> {
  const n = statement[0].length;
  statement.forEach(send);
  let cutoff: string | undefined;
  for (;;) {
    const next = await requests.next();
    if (next.done) throw new Error('Python ended in the middle of a run.');
    const request = REQUESTS[next.value[0]];
    const x = next.value.subarray(1, 1 + n);
    if (request === 'converged' || request === 'stopped' || request === 'failed') return finish(cutoff ?? request, x);
    try {
      send(answers[request]!(x, next.value.subarray(1 + n)));
    } catch (error) {
      if (!(error instanceof Cutoff)) throw error;
      cutoff = error.status;
      send([]);
    }
  }
}

/** Python waits for an answer to each message, so the stream never holds more than one. */
async function* messagesOf(stream: Readable): AsyncGenerator<Float64Array> {
  let pending = Buffer.alloc(0);
  for await (const chunk of stream) {
    pending = Buffer.concat([pending, chunk]);
    if (pending.length < BYTES) continue;
    const message = new Float64Array(Uint8Array.from(pending).buffer, 0, Math.floor(pending.length / BYTES));
    if (message.length <= message[0]) continue;
    pending = Buffer.alloc(0);
    yield message.subarray(1);
  }
}
