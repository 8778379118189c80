import { afterEach, describe, expect, test, vi } from 'vitest';
import { dataOf, expectCutShort, pointOf, prepare, run } from './harness.js';
import { rows, titled } from './methods.js';
import { problems, START } from './problems.js';

afterEach(() => vi.restoreAllMocks());

describe.each(titled(rows))('%s', (_, row) => {
  /** A pass over the data is not interrupted. */
  const callsPerEvaluation = problems[row.solver].data?.y.length ?? 1;

  test('maxEvaluations holds at every value', () => {
    const { result } = run(row);
    const needed = result.evaluations.function;
    for (let maxEvaluations = 1; maxEvaluations < needed; maxEvaluations++) {
      const outcome = run(row, { maxEvaluations });
      expectCutShort(row, outcome, 'evaluation-limit');
      expect(outcome.counts.function).toBe(maxEvaluations);
      expect(outcome.result.message).toContain(`maxEvaluations = ${maxEvaluations}`);
    }
    expect(dataOf(run(row, { maxEvaluations: needed }).result)).toEqual(dataOf(result));
  });

  test('maxIterations holds at every value', () => {
    const { result } = run(row);
    for (let maxIterations = 0; maxIterations < result.iterations; maxIterations++) {
      const outcome = run(row, { maxIterations });
      expectCutShort(row, outcome, 'iteration-limit');
      expect(outcome.result.iterations).toBe(maxIterations);
    }
    expect(dataOf(run(row, { maxIterations: result.iterations }).result)).toEqual(dataOf(result));
  });

  test("onIteration's 'stop' ends the run at every step, with no further call", () => {
    const { iterations } = run(row).result;
    for (let last = 1; last <= iterations; last++) {
      let seen;
      const outcome = run(row, { onIteration: (state) => ((seen = state).iteration === last ? 'stop' : undefined) });
      expectCutShort(row, outcome, 'stopped');
      expect(outcome.result.iterations).toBe(last);
      expect(outcome.counts).toEqual(seen.evaluations);
    }
  });

  test('a signal ends the run after the evaluation in which it is aborted', () => {
    const total = run(row).calls.length;
    for (let made = callsPerEvaluation; made < total; made += callsPerEvaluation) {
      const signal = { aborted: false };
      const answer = (value, { index }) => {
        signal.aborted = index + 1 >= made;
        return value;
      };
      const outcome = run(row, { signal, answer });
      expectCutShort(row, outcome, 'stopped');
      expect(outcome.calls.length).toBe(made);
    }
  });

  test('timeLimit ends the run after the evaluation in which it passes', () => {
    const total = run(row).calls.length;
    const now = vi.spyOn(performance, 'now');
    for (let timeLimit = callsPerEvaluation; timeLimit < total; timeLimit += callsPerEvaluation) {
      const { solve, calls, counts } = prepare(row, { timeLimit });
      now.mockImplementation(() => 5000 + calls.length);
      expectCutShort(row, { result: solve(), calls, counts: counts() }, 'time-limit');
      expect(calls.length).toBe(timeLimit);
    }
  });

  test.each([
    ['stopped', { signal: AbortSignal.abort() }],
    ['time-limit', { timeLimit: 0 }],
  ])('a run that is over before it begins is %s at the start, in both forms', async (status, limit) => {
    const outcome = run(row, limit);
    expectCutShort(row, outcome, status);
    expect(pointOf(outcome.result)).toEqual(START);
    const { solve } = prepare(row, { ...limit, isAsync: true, answer: async (value) => value });
    expect(dataOf(await solve())).toEqual(dataOf(outcome.result));
  });
});
