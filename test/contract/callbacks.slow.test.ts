import { describe, expect, test } from 'vitest';
import { arenaUsage } from '../../bindings/arena.js';
import { dataOf, distance, entriesOf, expectSolved, mapNumbers, prepare, run, write } from './harness.js';
import { rows, titled } from './methods.js';
import { problems, START } from './problems.js';

const spoil = (target) => Object.keys(target ?? {}).forEach((key) => (target[key] = NaN));

/** Ways to answer that must make no difference. Each is made afresh for a run. */
const manners = {
  'write to their arguments': () => (value, call) => {
    [call.x, call.v].forEach(spoil);
    return value;
  },
  'fill `out`': () => (value, call) => (Array.isArray(value) ? write(call.out, value.flat()) : value),
  'fill `out` and return it': () => (value, call) => {
    if (!Array.isArray(value)) return value;
    write(call.out, value.flat());
    return call.out;
  },
  'use `out` as scratch space': () => (value, call) => {
    if (Array.isArray(value)) spoil(call.out);
    return value;
  },
  'all return views of one buffer': () => {
    const buffer = new Float64Array(32);
    return (value) => {
      buffer.fill(NaN);
      if (!Array.isArray(value)) return value;
      buffer.set(value.flat());
      return buffer.subarray(0, value.flat().length);
    };
  },
  'return frozen arrays': () => (value) => Object.freeze(value),
};

describe.each(titled(rows))('%s', (_, row) => {
  const { residualCount } = problems[row.solver];

  test.each(Object.keys(manners))('callbacks may %s', (manner) => {
    for (const start of [START, { a: START[0], b: START[1] }]) {
      const { result, counts } = run(row, { start, residualCount, answer: manners[manner]() });
      expect(dataOf(result)).toEqual(dataOf(run(row, { start }).result));
      expect(result.evaluations).toEqual(counts);
    }
  });

  test('callbacks may keep x', () => {
    const { calls } = run(row);
    expect(calls.map(({ x }) => entriesOf(x))).toEqual(calls.map(({ point }) => point));
  });

  test('onIteration may write to its state', () => {
    const onIteration = (state) => [state.x, state.evaluations, state].forEach(spoil);
    expect(dataOf(run(row, { onIteration }).result)).toEqual(dataOf(run(row).result));
  });

  test('callbacks may call the solver, with the same method', () => {
    const inner = () => dataOf(run(row, { start: [1, 1], maxIterations: 2 }).result);
    const nested = [];
    const answer = (value) => {
      nested.push(inner());
      return value;
    };
    expect(dataOf(run(row, { answer }).result)).toEqual(dataOf(run(row).result));
    expect(nested).toEqual(Array(nested.length).fill(inner()));
  });

  test('an exception from any call passes through, ends the calls and leaves the arena as it was', async () => {
    const total = run(row).calls.length;
    const usage = arenaUsage();
    for (let failing = 0; failing < total; failing++) {
      const thrown = [new RangeError('mine'), 'a string', undefined][failing % 3];
      const answer = (value, { index }) => {
        if (index === failing) throw thrown;
        return value;
      };
      const { solve, calls } = prepare(row, { answer });
      await expect((async () => solve())()).rejects.toBe(thrown);
      expect(calls.length).toBe(failing + 1);
      await expect(prepare(row, { isAsync: true, answer: async (...args) => answer(...args) }).solve()).rejects.toBe(
        thrown,
      );
      expect(arenaUsage()).toEqual(usage);
    }
  });

  test('an exception from onIteration passes through', async () => {
    const thrown = new Error('mine');
    const onIteration = () => {
      throw thrown;
    };
    await expect((async () => run(row, { onIteration }))()).rejects.toBe(thrown);
    await expect(prepare(row, { isAsync: true, onIteration: async () => onIteration() }).solve()).rejects.toBe(thrown);
    expect(arenaUsage().blocks).toBe(0);
  });

  describe.each([NaN, Infinity, -Infinity])('%d', (bad) => {
    /** Makes the function `bad` at one point. */
    const holeAt = (hole) => (value, call) =>
      call.name === 'main' && distance(call.point, hole) === 0 ? mapNumbers(value, () => bad) : value;
    /** The points that are too far from the start to be samples for its differences. */
    const trialsOf = (calls) => calls.map(({ point }) => point).filter((point) => distance(point, START) > 0.01);

    test('at the first trial point shrinks the step', () => {
      const [hole] = trialsOf(run(row).calls);
      const { result, calls } = run(row, { answer: holeAt(hole) });
      const next = trialsOf(calls).find((point) => distance(point, hole) > 0);
      expect(distance(next, START)).toBeLessThan(distance(hole, START));
      expectSolved(result);
    });

    test('at the start is an error that says so', () => {
      const { solve } = prepare(row, { answer: holeAt(START) });
      expect(solve).toThrow(RangeError);
      expect(solve).toThrow(`is ${bad} at the start`);
      expect(arenaUsage().blocks).toBe(0);
    });
  });
});
