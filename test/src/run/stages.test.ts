import { expect, test } from 'vitest';
import { minimize } from '../../../src/index.js';
import { after, inOrder, repeat } from '../../../src/run/stages.js';
import { isTask, perform, runAsync, runSync } from '../../../src/run/task.js';
import { objectiveOf, rosenbrock } from '../../problems/index.js';

function* waitFor(value) {
  return yield Promise.resolve(value);
}

/** Every generator inherits `next` from one prototype, and `yield*` calls it too. */
function countResumptions(run) {
  const prototype = Object.getPrototypeOf(waitFor).prototype;
  const { next } = prototype;
  let count = 0;
  prototype.next = function (value) {
    count++;
    return next.call(this, value);
  };
  try {
    return { result: run(), count };
  } finally {
    prototype.next = next;
  }
}

test('plain work is chained without a task', () => {
  expect(after(2, (value) => 3 * value)).toBe(6);
  const log = [];
  expect(inOrder([(state) => state.push(1), (state) => state.push(2)], log)).toBeUndefined();
  expect(log).toEqual([1, 2]);
});

test('the stages behind a task wait for it', async () => {
  const log = [];
  const plain = (name) => (state) => state.push(name);
  const waiting = (name) => (state) => after(waitFor(name), (value) => state.push(value));
  const work = inOrder([plain('a'), waiting('b'), plain('c'), waiting('d'), plain('e')], log);
  expect(isTask(work)).toBe(true);
  expect(log).toEqual(['a']);
  await runAsync(work);
  expect(log).toEqual(['a', 'b', 'c', 'd', 'e']);
});

test('a continuation may itself be a task', async () => {
  expect(await runAsync(after(waitFor(2), (value) => waitFor(3 * value)))).toBe(6);
});

test('a task that need not wait is run at once', () => {
  expect(after(perform(2), (value) => 3 * value)).toBe(6);
});

test('a rejection is thrown inside the task that waits, and the later stages are skipped', async () => {
  const log = [];
  function* failing() {
    try {
      yield Promise.reject(new Error('refused'));
    } finally {
      log.push('cleaned up');
    }
  }
  await expect(runAsync(inOrder([failing, () => log.push('went on')], log))).rejects.toThrow('refused');
  expect(log).toEqual(['cleaned up']);
});

test('a loop ends at its first result, even if that is zero', async () => {
  let left = 3;
  expect(runSync(repeat(() => (--left > 0 ? undefined : left)))).toBe(0);
  left = 3;
  expect(await runAsync(repeat(() => waitFor(--left > 0 ? undefined : left)))).toBe(0);
});

test('a sync iteration with plain parts resumes no generator', () => {
  const { value, gradient, start } = objectiveOf(rosenbrock);
  const [short, long] = [2, 25].map((maxIterations) =>
    countResumptions(() => minimize(value, start, { gradient, maxIterations })),
  );
  expect(long.result.iterations).toBe(25);
  expect(short.count).toBeGreaterThan(0);
  expect(long.count).toBe(short.count);
});
