// SciPy's entries. Python calls the JavaScript problems over a pipe; scipy_peer.py describes the messages.
import { spawn, spawnSync } from 'node:child_process';
import type { Readable } from 'node:stream';
import { fileURLToPath } from 'node:url';
import type { Minimization } from '../../test/problems/index.js';
import type { Point } from '../../test/problems/problem.js';
import { cached } from './cache.js';
import { judge, type Run } from './judge.js';
import { Cutoff, Meter, TIME_LIMIT_MS } from './meter.js';
import type { Derivatives, Solver } from './solver.js';

const SCRIPT = fileURLToPath(new URL('scipy_peer.py', import.meta.url));
const BYTES = Float64Array.BYTES_PER_ELEMENT;

/** By their codes in the messages. */
const REQUESTS = ['value', 'gradient', 'hessian', 'product', 'stopped', 'failed'] as const;

/** The first of each kind is the one that the methods are set beside. */
const PEERS: [method: string, given: Derivatives, differences?: string][] = [
  ['BFGS', 'none'],
  ['L-BFGS-B', 'none'],
  ['BFGS', 'none', '3-point'],
  ['L-BFGS-B', 'none', '3-point'],
  ['BFGS', 'gradient'],
  ['L-BFGS-B', 'gradient'],
  ['trust-ncg', 'products'],
  ['trust-exact', 'hessian'],
];

/** The versions of SciPy and NumPy, or undefined if `python3` lacks them. */
export function scipyVersion(): string | undefined {
  const program = 'import scipy, numpy; print(f"SciPy {scipy.__version__}, NumPy {numpy.__version__}")';
  const { status, stdout } = spawnSync('python3', ['-c', program], { encoding: 'utf8', timeout: TIME_LIMIT_MS });
  return status === 0 ? stdout.trim() : undefined;
}

export function scipySolvers(version: string): Solver[] {
  return PEERS.map(([method, given, differences]) => {
    const args = differences ? [method, given, differences] : [method, given];
    return {
      name: differences ? `SciPy ${method}, ${differences}` : `SciPy ${method}`,
      kind: 'peer',
      given,
      run: (problems) => cached(args.join('-'), version, problems, (missing) => runAll(args, missing)),
    };
  });
}

async function runAll(args: string[], problems: Minimization[]): Promise<Run[]> {
  const python = spawn('python3', [SCRIPT, ...args], {
    stdio: ['pipe', 'pipe', 'inherit'],
    env: { ...process.env, OMP_NUM_THREADS: '1', OPENBLAS_NUM_THREADS: '1' },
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
    const meter = new Meter(problem);
    send(problem.start);
    const status = await serve(meter, requests, send).finally(() => clearTimeout(watchdog));
    runs.push(judge(problem, meter, { status }));
  }
  python.stdin.end();
  return runs;
}

/** Answers the requests of one run, and returns how it ended. */
async function serve(
  meter: Meter,
  requests: AsyncIterator<Float64Array>,
  send: (numbers: Point) => void,
): Promise<string> {
  const n = meter.bestPoint.length;
  let cutoff: string | undefined;
  for (;;) {
    const next = await requests.next();
    if (next.done) throw new Error('Python ended in the middle of a run.');
    const request = REQUESTS[next.value[0]];
    if (request === 'stopped' || request === 'failed') return cutoff ?? request;
    const x = next.value.subarray(1, 1 + n);
    try {
      if (request === 'value') send([meter.value(x)]);
      else if (request === 'gradient') send(meter.gradient(x));
      else if (request === 'hessian') send(meter.hessian(x).flat());
      else send(meter.hessianProduct(x, next.value.subarray(1 + n)));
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
