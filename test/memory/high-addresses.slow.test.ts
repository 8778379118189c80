/** Kernels must take an address above 2³¹ as unsigned. Every solver gives there what it gives at the foot of a heap. */
import { expect, test, vi } from 'vitest';
import { Heap, PAGE_BYTES, STATIC_BYTES } from '../../bindings/heap.js';
import * as linalg from '../../src/linalg.js';
import { EXTREME_RUNS } from '../src/api/input/extremes.js';

const arena = vi.hoisted(() => ({ heap: undefined }));

vi.mock('../../bindings/arena.js', async (original) => {
  const real = await original();
  return {
    ...real,
    allocate: (bytes) => (arena.heap ? arena.heap.allocate(bytes) : real.allocate(bytes)),
    release: (block) => (arena.heap ? arena.heap.release(block) : real.release(block)),
  };
});

/** The largest heap, taken up to the address by a block that is never touched. */
function heapFrom(address) {
  const heap = new Heap(2 ** 32 - PAGE_BYTES);
  heap.allocate(address - STATIC_BYTES);
  return heap;
}

const HEAPS = [2 ** 31 - 512, 2 ** 31 - 2 ** 17, 2 ** 32 - 2 ** 24].map(heapFrom);

function expectSameEverywhere(run) {
  const [low, ...high] = [undefined, ...HEAPS].map((heap) => {
    arena.heap = heap;
    try {
      return JSON.stringify(run());
    } catch (error) {
      return String(error);
    }
  });
  for (const outcome of high) expect(outcome).toBe(low);
  return low;
}

test.each(EXTREME_RUNS)('%s', (_, run) => {
  for (let seed = 0; seed < 25; seed++) expectSameEverywhere(() => run(seed));
});

test.each(Object.keys(linalg))('%s of a matrix that is split into blocks', (name) => {
  const n = 150;
  const b = Array.from({ length: n }, (_, i) => Math.cos(i));
  const A = b.map((_, i) => b.map((_, j) => (i === j ? n : Math.sin(i * j))));
  const second = { qr: {}, trustRegionStep: b }[name] ?? A;
  expect(expectSameEverywhere(() => linalg[name](A, second, 0.01))).toMatch(/^{/);
});
