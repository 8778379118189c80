import { getEventListeners } from 'node:events';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { arenaUsage } from '../../../bindings/arena.js';
import { curveFitAsync, leastSquaresAsync, minimize, minimizeAsync } from '../../../src/index.js';
import { expectSolved, pointOf, prepare, run } from '../../contract/harness.js';
import { problems, START } from '../../contract/problems.js';
import { expectRefusal } from '../../errors.js';

const never = () => new Promise(() => {});
const nextTurn = () => new Promise((resolve) => setImmediate(resolve));

afterEach(() => {
  vi.useRealTimers();
  vi.restoreAllMocks();
  vi.unstubAllGlobals();
});

test.each([
  ['f', 'minimize', [], 'main'],
  ['gradient', 'minimize', ['gradient'], 'gradient'],
  ['hessian', 'minimize', ['hessian'], 'hessian'],
  ['hessianProduct', 'minimize', ['hessianProduct'], 'hessianProduct'],
  ['residuals', 'leastSquares', [], 'main'],
  ['jacobian', 'leastSquares', ['jacobian'], 'jacobian'],
  ['model', 'curveFit', [], 'main'],
  ['F', 'findRoot', [], 'main'],
])(
  'a promise from %s is refused by %s, and its rejection is not left unhandled',
  async (label, solver, supplied, culprit) => {
    const answer = (value, { name }) => (name === culprit ? Promise.reject(new Error('late')) : value);
    const text = `${label} returned a promise, which ${solver} cannot wait for. Use ${solver}Async.`;
    expectRefusal(prepare({ solver, supplied }, { answer }).solve, TypeError, text);
    await nextTurn(); // Vitest fails the run on an unhandled rejection.
  },
);

test('a promise from onIteration is refused by a sync solver', () => {
  const solve = () => minimize(problems.minimize.main, START, { onIteration: async () => {} });
  expectRefusal(solve, TypeError, 'onIteration returned a promise');
});

describe.each(Object.keys(problems))('%sAsync', (solver) => {
  const row = { solver, supplied: [] };
  const { figures, measure, data } = problems[solver];
  const solveAsync = (settings) => prepare(row, { isAsync: true, ...settings }).solve();

  test.each([
    ['setImmediate', () => {}],
    ['only setTimeout', () => vi.stubGlobal('setImmediate', undefined)],
  ])('lets the event loop turn between slow calls, in a runtime with %s', async (_, arrange) => {
    const { setImmediate } = globalThis;
    arrange();
    let clock = 0;
    vi.spyOn(performance, 'now').mockImplementation(() => clock);
    const controller = new AbortController();
    const answer = (value) => ((clock += 20), value);
    setImmediate(() => controller.abort());
    expect((await solveAsync({ answer, signal: controller.signal })).status).toBe('stopped');
  });

  describe.each([
    ['stopped', 'a signal', (controller) => ({ signal: controller.signal })],
    ['time-limit', 'timeLimit', () => ({ timeLimit: 1000 })],
  ])('is %s by %s', (status, _, limitOf) => {
    async function solveHanging(settings) {
      vi.useFakeTimers();
      const controller = new AbortController();
      const settled = vi.fn();
      solveAsync({ ...settings, ...limitOf(controller) }).then(settled);
      await vi.advanceTimersByTimeAsync(990);
      expect(settled).not.toHaveBeenCalled();
      controller.abort();
      await vi.advanceTimersByTimeAsync(20);
      expect(settled).toHaveBeenCalledWith(expect.objectContaining({ status, success: false }));
      expect(arenaUsage().blocks).toBe(0);
      return settled.mock.calls[0][0];
    }

    test('while a call hangs, at the best point', async () => {
      const hanging = 5 * (data?.y.length ?? 1);
      const result = await solveHanging({ answer: (value, { index }) => (index === hanging ? never() : value) });
      expect(pointOf(result)).toEqual(pointOf(run(row, { maxEvaluations: 5 }).result));
      expect(result[measure]).toBeCloseTo(figures(pointOf(result))[measure], 12);
    });

    test('while onIteration hangs', async () => {
      expect((await solveHanging({ onIteration: never })).iterations).toBe(1);
    });

    test('while the very first call hangs, at the start and with no figures', async () => {
      const result = await solveHanging({ answer: never });
      expect(pointOf(result)).toEqual(START);
      expect(result[measure]).toBeNaN();
      expect(result.evaluations.function).toBe(1);
      expect(result.message).toContain('before the function had answered');
    });
  });

  test('leaves no timer and no listener behind', async () => {
    vi.useFakeTimers();
    const { signal } = new AbortController();
    expectSolved(await solveAsync({ answer: async (value) => value, signal, timeLimit: 1000 }));
    expect(vi.getTimerCount()).toBe(0);
    expect(getEventListeners(signal, 'abort')).toEqual([]);
  });

  test('takes a timeLimit that is too long for a timer', async () => {
    const answer = (value, { index }) =>
      index === 7 ? new Promise((resolve) => setTimeout(resolve, 5, value)) : value;
    expectSolved(await solveAsync({ answer, timeLimit: 2 ** 40 }));
  });

  test("waits for onIteration's 'stop'", async () => {
    expect(await solveAsync({ onIteration: async () => 'stop' })).toMatchObject({ status: 'stopped', iterations: 1 });
  });
});

test('the event loop turns even where the clock stands still', async () => {
  vi.stubGlobal('performance', { now: () => 0 });
  const controller = new AbortController();
  setImmediate(() => controller.abort());
  const f = (x) => x.reduce((sum, entry, i) => sum + (i + 1) * entry ** 4, 0);
  const result = await minimizeAsync(f, Array(500).fill(1), { signal: controller.signal });
  expect(result.status).toBe('stopped');
});

test.each([
  [
    '`out`',
    (wait, signal) =>
      leastSquaresAsync(async (x, out) => out.set([await wait(x[0])]), [1], { signal, residualCount: 1 }),
  ],
  ['a model', (wait, signal) => curveFitAsync((x, [a]) => wait(a * x), { x: [1], y: [2] }, [1], { signal })],
])('an answer through %s that comes after the end changes nothing', async (_, solve) => {
  const controller = new AbortController();
  let [calls, answerLate] = [0, undefined];
  const wait = (value) => {
    if (++calls < 3) return value;
    controller.abort();
    return new Promise((resolve) => (answerLate = resolve));
  };
  const result = await solve(wait, controller.signal);
  const residuals = result.residuals.slice();
  answerLate(1e9);
  await nextTurn();
  expect(result).toMatchObject({ status: 'stopped', residuals });
  expect(arenaUsage().blocks).toBe(0);
});
