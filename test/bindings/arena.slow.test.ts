import { afterEach, expect, test } from 'vitest';
import { arenaUsage } from '../../bindings/arena.js';
import { STATIC_BYTES } from '../../bindings/heap.js';
import { curveFit, findRootAsync } from '../../src/index.js';
import { uniform } from '../seeded.js';
import { cubeRoots, largestError } from './cube-roots.js';

afterEach(() => {
  expect(arenaUsage().blocks).toBe(0);
});

test('hundreds of interleaved solves share a few heaps, and those that fail harm no others', async () => {
  const random = uniform(1);
  const most = { heaps: 0, blocks: 0, bytes: 0 };
  const solve = (k) => {
    let calls = 0;
    const F = async (x) => {
      for (let turns = 3 * random(); turns > 0; turns--) await new Promise((resolve) => setImmediate(resolve));
      for (const [key, value] of Object.entries(arenaUsage())) most[key] = Math.max(most[key], value);
      if (k % 7 === 0 && ++calls === 10) throw k;
      return cubeRoots(k + 2)(x);
    };
    return findRootAsync(F, Array(1 + (k % 120)).fill(1));
  };
  const outcomes = await Promise.allSettled(Array.from({ length: 500 }, (_, k) => solve(k)));
  outcomes.forEach(({ value, reason }, k) => {
    if (k % 7 === 0) expect(reason).toBe(k);
    else expect(largestError(value.x, Math.cbrt(k + 2))).toBeLessThan(1e-7);
  });
  expect(most.blocks).toBeGreaterThan(400);
  expect(most.bytes).toBeGreaterThan(8 * STATIC_BYTES);
  expect(most.heaps).toBeLessThanOrEqual(8);
  expect(arenaUsage().heaps).toBeLessThanOrEqual(1);
});

test('100,000 small fits, some of which throw, take no further memory', () => {
  const thrown = new Error('mine');
  const fit = (k) => {
    let calls = 0;
    const model = (t, [a, b]) => {
      if (k % 10 === 9 && ++calls > k % 13) throw thrown;
      return a + b * t;
    };
    return curveFit(model, { x: [0, 1, 2], y: [1, 2 + k, 3 + 2 * k] }, [2, 2]).parameters[1];
  };
  fit(0);
  const usage = arenaUsage();
  const tally = { right: 0, thrown: 0 };
  for (let k = 0; k < 100_000; k++) {
    try {
      if (Math.abs(fit(k) / (k + 1) - 1) < 1e-7) tally.right++;
    } catch (error) {
      if (error === thrown) tally.thrown++;
    }
  }
  expect(tally).toEqual({ right: 90_000, thrown: 10_000 });
  expect(arenaUsage()).toEqual(usage);
});
