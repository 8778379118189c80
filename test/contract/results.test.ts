import { describe, expect, test } from 'vitest';
import { dataOf, entriesOf, expectOptimalityAt, expectSolved, expectTruthful, prepare, run } from './harness.js';
import { rows, titled } from './methods.js';
import { problems, SOLUTION, START } from './problems.js';

const COMMON_FIELDS = ['success', 'status', 'message', 'method', 'iterations', 'evaluations'];

const arraysOf = (value) =>
  ArrayBuffer.isView(value) ? [value] : typeof value === 'object' ? Object.values(value).flatMap(arraysOf) : [];

describe.each(titled(rows))('%s', (_, row) => {
  const { fields, figures, measure } = problems[row.solver];

  test('the result has its documented fields, as plain data', () => {
    const { result } = run(row);
    const own = result.method.includes('strscne') ? ['diagnostics'] : [];
    expect(Object.keys(result).sort()).toEqual([...COMMON_FIELDS, ...fields, ...own].sort());
    expect(result[fields[0]]).toBeInstanceOf(Float64Array);
    expect(result.message).toMatch(/^[A-Z].*\.$/);
    expect(result.method).toMatch(row.method?.name ?? /^[a-z]\w+(\+\w+)?$/);
    const data = row.solver === 'curveFit' ? dataOf(result) : result;
    expect(structuredClone(data)).toStrictEqual(data);
  });

  test.each([[START], [SOLUTION], [[0, 0]]])('from %j, all that is reported is true of the solution', (start) => {
    const outcome = run(row, { start });
    expectSolved(outcome.result);
    expectTruthful(row, outcome);
  });

  test('the result owns its arrays', () => {
    const { result, calls } = run(row);
    const arrays = arraysOf(result);
    const seenByCallbacks = new Set(calls.flatMap(arraysOf).map(({ buffer }) => buffer));
    expect(new Set(arrays.map(({ buffer }) => buffer)).size).toBe(arrays.length);
    for (const array of arrays) {
      expect(array.buffer.byteLength).toBe(array.byteLength);
      expect(seenByCallbacks.has(array.buffer)).toBe(false);
    }
  });

  test('onIteration sees each step once, and may keep what it sees', () => {
    const [states, counted] = [[], []];
    const { solve, counts } = prepare(row, {
      onIteration(state) {
        states.push(state);
        counted.push(counts());
      },
    });
    const result = solve();
    expect(dataOf(result)).toEqual(dataOf(run(row).result));
    expect(states.map(({ iteration }) => iteration)).toEqual(Array.from(Array(result.iterations), (_, i) => i + 1));
    expect(states.map(({ evaluations }) => evaluations)).toEqual(counted);
    for (const { x, value, optimality } of states) {
      const exact = figures(entriesOf(x))[measure];
      expect(Math.abs(value - exact)).toBeLessThanOrEqual(8 * Number.EPSILON * exact);
      if (row.stepsByValues) expect(optimality).toBeNaN();
      else expectOptimalityAt(row, entriesOf(x), optimality);
    }
  });

  test('a run repeats exactly, whatever ran in between', () => {
    const first = run(row);
    run(row, { start: [3, 0.1], maxIterations: 2 });
    const second = run(row);
    expect(dataOf(second.result)).toEqual(dataOf(first.result));
    expect(second.calls.map(({ point }) => point)).toEqual(first.calls.map(({ point }) => point));
  });

  test.each([
    ['values', (value) => value],
    ['promises', async (value) => value],
    ['bare thenables', (value) => ({ then: (resolve) => Promise.resolve(value).then(resolve) })],
    ['a promise now and then', (value, { index }) => (index % 4 === 3 ? Promise.resolve(value) : value)],
  ])('the async form gives the same result from callbacks that return %s', async (_, answer) => {
    const { solve, counts } = prepare(row, { isAsync: true, answer });
    const result = await solve();
    expect(dataOf(result)).toEqual(dataOf(run(row).result));
    expect(result.evaluations).toEqual(counts());
  });

  test('a record start gives the same run under its names', () => {
    const { result, calls } = run(row, { start: Object.freeze({ z: START[0], a: START[1] }) });
    const expected = dataOf(run(row).result);
    for (const field of ['x', 'parameters', 'standardErrors', 'parameterStatus'].filter((name) => name in expected)) {
      expected[field] = { z: expected[field][0], a: expected[field][1] };
    }
    expect(dataOf(result)).toStrictEqual(expected);
    expect(new Set(calls.map(({ x }) => Object.keys(x).join()))).toEqual(new Set(['z,a']));
  });

  test.each([Float64Array, Float32Array])('a typed start gives the same run, and is not changed', (Type) => {
    const start = Type.from(START);
    expect(dataOf(run(row, { start }).result)).toEqual(dataOf(run(row).result));
    expect([...start]).toEqual(START);
  });

  test.each([1e-9, 1e9])('a function %d times as large has the same solution', (scale) => {
    expectSolved(run(row, { scale }).result);
  });
});
