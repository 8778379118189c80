import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { buildSync } from 'esbuild';
import { expect, test } from 'vitest';
import { arenaUsage } from '../../bindings/arena.js';
import { curveFitAsync, findRootAsync, leastSquares, minimize, minimizeAsync } from '../../src/index.js';
import { hugeFits, MIXED } from './solves.js';

test('100,000 small fits run in flat memory, and that of huge and abandoned solves comes back', () => {
  const entryPoints = [fileURLToPath(new URL('stress.ts', import.meta.url))];
  const [bundle] = buildSync({ entryPoints, bundle: true, platform: 'node', format: 'esm', write: false }).outputFiles;
  const words = ['--expose-gc', '--input-type=module', '-', 'fits', '100000', '2000000'];
  const { status, stdout, stderr } = spawnSync(process.execPath, words, { input: bundle.text, encoding: 'utf8' });
  expect(status, stdout + stderr).toBe(0);
  expect(stdout).toContain('100,000 small solves');
});

const rosenbrock = ([a, b]) => 100 * (b - a * a) ** 2 + (1 - a) ** 2;
const valley = ([a, b]) => [10 * (b - a * a), 1 - a];

test('solves of every kind, and a huge one, may run inside the callbacks of another', async () => {
  const alone = await Promise.all(MIXED.map((solve) => solve(0)));
  const inside = [];
  const result = leastSquares(
    (x) => {
      if (inside.length === 2) hugeFits(500_000);
      inside.push(Promise.all(MIXED.map((solve) => solve(0))));
      return valley(x);
    },
    [-1.2, 1],
  );
  expect(result).toEqual(leastSquares(valley, [-1.2, 1]));
  expect(await Promise.all(inside)).toEqual(inside.map(() => alone));
  expect(arenaUsage().blocks).toBe(0);
});

test('nesting until the stack overflows leaves the arena sound', () => {
  const before = minimize(rosenbrock, [-1.2, 1]);
  const descend = () => minimize(() => descend().value, [1]);
  expect(descend).toThrow(RangeError);
  expect(arenaUsage().blocks).toBe(0);
  expect(minimize(rosenbrock, [-1.2, 1])).toEqual(before);
});

test('interleaved solves give what each gives alone, beside others that are aborted or abandoned', async () => {
  const KINDS = [
    (slow, k, options) => minimizeAsync((x) => slow(rosenbrock(x)), [-1.2, k / 100], options),
    (slow, k, options) => findRootAsync((x) => slow(valley(x)), [-1.2, k / 100], options),
    (slow, k, options) =>
      curveFitAsync((x, [p]) => slow(Math.exp(p * x)), { x: [1, 2], y: [2, 5] }, [k / 300], options),
  ];
  /** Run k waits for a number of turns of its own, and every fifth is aborted at some call. */
  function start(k, hangs = false) {
    const controller = new AbortController();
    let calls = 0;
    const slow = async (value) => {
      if (++calls === 3 + (k % 4) && k % 5 === 0) controller.abort();
      if (hangs && calls > 2) await new Promise(() => {});
      for (let turn = 0; turn < k % 7; turn++) await undefined;
      return value;
    };
    return KINDS[k % 3](slow, k, hangs ? {} : { signal: controller.signal }).then((result) => JSON.stringify(result));
  }

  const alone = [];
  for (let k = 0; k < 300; k++) alone.push(await start(k));
  const together = alone.map((_, k) => {
    if (k % 10 === 0) void start(k, true);
    return start(k);
  });
  expect(await Promise.all(together)).toEqual(alone);
  expect(alone.filter((text) => JSON.parse(text).status === 'stopped')).toHaveLength(60);
  expect(arenaUsage().blocks).toBeLessThanOrEqual(30);
});
