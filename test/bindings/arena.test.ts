import fc from 'fast-check';
import { afterEach, expect, test, vi } from 'vitest';
import { allocate, arenaUsage, release } from '../../bindings/arena.js';
import { wholeBinary } from '../../bindings/instance.js';
import { Heap, STATIC_BYTES } from '../../bindings/heap.js';
import { curveFit, findRoot, leastSquares, minimize } from '../../src/index.js';
import { expectRefusal } from '../errors.js';
import { check } from '../seeded.js';
import { cubeRoots } from './cube-roots.js';

const MIB = 2 ** 20;
const entriesOf = ({ heap, start, end }) => new Float64Array(heap.buffer, start, (end - start) / 8);

afterEach(() => {
  vi.unstubAllGlobals();
  expect(arenaUsage().blocks).toBe(0);
});

test("the kernels' static data fit the room that is left for them", () => {
  const heap = new Heap(2 * STATIC_BYTES);
  heap.load(wholeBinary());
  expect(heap.kernels.heapBase()).toBeLessThanOrEqual(STATIC_BYTES);
});

test('blocks come zeroed and never overlap, in any order of release', () => {
  const step = fc.record({ pairs: fc.oneof(fc.nat(8), fc.nat(80_000)), released: fc.option(fc.nat(), { freq: 2 }) });
  const holds = (steps) => {
    const live = [];
    const free = (position) => {
      const [{ block, mark }] = live.splice(position, 1);
      expect(entriesOf(block).every((entry) => entry === mark)).toBe(true);
      release(block);
    };
    steps.forEach(({ pairs, released }, k) => {
      const block = allocate(16 * pairs);
      expect(block.end - block.start).toBe(16 * pairs);
      expect(block.start).toBeGreaterThanOrEqual(STATIC_BYTES);
      expect(entriesOf(block).every((entry) => entry === 0)).toBe(true);
      entriesOf(block).fill(k + 1);
      live.push({ block, mark: k + 1 });
      if (released !== null) free(released % live.length);
    });
    while (live.length > 0) free(0);
    expect(arenaUsage().heaps).toBeLessThanOrEqual(1);
  };
  check(fc.property(fc.array(step, { maxLength: 30, size: 'max' }), holds), 40);
});

test('a large heap is given up as soon as it is idle', () => {
  const block = allocate(100 * MIB);
  expect(arenaUsage().bytes).toBeGreaterThan(100 * MIB);
  release(block);
  expect(arenaUsage().bytes).toBeLessThan(100 * MIB);
});

test('solves nest deeply, and an exception unwinds them all', () => {
  const nest = (depth, innermost) => {
    let inner;
    const F = ([x]) => x - (inner ??= depth === 0 ? innermost() : nest(depth - 1, innermost)) - 1;
    // The first call comes before the solve has taken its memory.
    return findRoot((x) => (x[0] === 0 ? -1e3 : F(x)), [0], { jacobian: () => [1] }).x[0];
  };
  const blocks = [];
  const innermost = () => (blocks.push(arenaUsage().blocks), 0);
  expect(nest(49, innermost)).toBeCloseTo(50, 6);
  expect(blocks).toEqual([50]);
  expect(() => nest(49, () => JSON.parse('{'))).toThrow(SyntaxError);
});

test('a solve is not disturbed by an inner one that needs a new heap', () => {
  const expected = findRoot(cubeRoots(5), [1, 2]);
  const m = arenaUsage().bytes / 8;
  const heaps = [];
  const inner = ([a]) => (heaps.push(arenaUsage().heaps), new Float64Array(m).fill(a - 2));
  const onIteration = ({ iteration }) => iteration === 1 && leastSquares(inner, [1], { maxIterations: 1 });
  expect(findRoot(cubeRoots(5), [1, 2], { onIteration })).toEqual(expected);
  expect(Math.max(...heaps)).toBe(2);
});

const huge = new Float64Array(40_000).fill(1);

test.each([
  ['curveFit', 0, (spy) => curveFit(spy, { x: huge, y: huge }, huge.subarray(0, 10_000))],
  ['leastSquares', 1, (spy) => leastSquares(spy, huge)],
  ['leastSquares with residualCount', 0, (spy) => leastSquares(spy, [1], { residualCount: 1e10 })],
  ['findRoot', 1, (spy) => findRoot(spy, huge)],
])('%s refuses a problem that is too large, with its size, after %d calls', (_, calls, solve) => {
  const usage = arenaUsage();
  const spy = vi.fn((x) => x);
  const error = {
    constructor: RangeError,
    message: expect.stringMatching(/needs .*\d+\.\d GiB of memory.* only 4 GiB/),
  };
  expect(() => solve(spy)).toThrow(expect.objectContaining(error));
  expect(spy).toHaveBeenCalledTimes(calls);
  expect(arenaUsage()).toEqual(usage);
});

test('memory that the runtime refuses is reported with its size', () => {
  const Memory = function () {
    throw new RangeError('could not allocate memory');
  };
  vi.stubGlobal('WebAssembly', { Memory });
  expectRefusal(() => allocate(200 * MIB), RangeError, 'needs 200.0 MiB of memory, which the runtime refused');
});

test.each([
  ['Hessian', (hessian) => minimize(() => 1, huge, { gradient: (x) => x, hessian })],
  ['Jacobian', (jacobian) => leastSquares((x) => x, huge, { jacobian })],
])('a %s that is too large is refused as soon as a call has shown that it is dense', (_, solve) => {
  const spy = vi.fn();
  expect(() => solve((x, out) => spy(x, out))).toThrow(/needs .*\d+\.\d GiB of memory.* only 4 GiB/);
  expect(spy).toHaveBeenCalledTimes(1);
  expect(arenaUsage().blocks).toBe(0);
});
