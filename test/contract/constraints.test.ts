/** The contract where there are constraints: on a bowl, cut by a circle, a line that is not active and a bound. */
import { describe, expect, test } from 'vitest';
import { arenaUsage } from '../../bindings/arena.js';
import { minimize, minimizeAsync } from '../../src/index.js';

const f = ([x, y, z]) => (x - 3) ** 2 + (y - 4) ** 2 + (z + 1) ** 2;
const functions = {
  function: f,
  gradient: ([x, y, z]) => [2 * (x - 3), 2 * (y - 4), 2 * (z + 1)],
  constraint: ([x, y]) => [x * x + y * y],
  constraintJacobian: ([x, y]) => [2 * x, 2 * y, 0],
};
const BOUNDS = { lower: [-1, 0, 0], upper: [2, 2, 2] };
const violationAt = ([x, y, z]) => Math.max(x * x + y * y - 1, x + y + z - 4, 0);

describe.each([[[]], [['gradient']], [['constraintJacobian']], [['gradient', 'constraintJacobian']]])(
  'minimize with constraints, derivatives: %j',
  (supplied) => {
    function prepare({ answer = (value) => value, start = [2, 1, 1.5], solver = minimize, ...options } = {}) {
      const calls = [];
      const callback = (name) => (x) => {
        calls.push({ name, x: [...x] });
        return answer(functions[name](x), { name, index: calls.length - 1, x });
      };
      const derivative = (name) => (supplied.includes(name) ? callback(name) : undefined);
      const constraints = [
        { value: callback('constraint'), jacobian: derivative('constraintJacobian'), upper: 1 },
        { matrix: [[1, 1, 1]], upper: 4 },
      ];
      const all = { ...BOUNDS, gradient: derivative('gradient'), constraints, ...options };
      return { solve: () => solver(callback('function'), start, all), calls };
    }

    /** Solves, and expects the bounds to have held and every figure to be true. */
    function run(settings) {
      const { solve, calls } = prepare(settings);
      const result = solve();
      const counts = { function: 0, gradient: 0, hessian: 0, constraint: 0, constraintJacobian: 0 };
      for (const { name } of calls) counts[name]++;
      expect(result.evaluations).toEqual(counts);
      const isOutside = ({ x }) => x.some((entry, j) => !(BOUNDS.lower[j] <= entry && entry <= BOUNDS.upper[j]));
      expect(calls.filter(isOutside)).toEqual([]);
      const { x, value, violation, multipliers, optimality } = result;
      expect([value, violation]).toEqual([f(x), expect.closeTo(violationAt(x), 14)]);
      expect([...multipliers].map(Number.isNaN)).toEqual(Array(2).fill(Number.isNaN(optimality)));
      if (!Number.isNaN(optimality)) {
        const normal = functions.constraintJacobian(x);
        const slopes = functions.gradient(x).map((slope, j) => slope - multipliers[0] * normal[j] - multipliers[1]);
        const free = slopes.filter((slope, j) => x[j] !== (slope > 0 ? BOUNDS.lower : BOUNDS.upper)[j]);
        expect(optimality).toBeCloseTo(Math.max(0, ...free.map(Math.abs)), 5);
      }
      return { result, calls };
    }

    test.each([[[2, 1, 1.5]], [[0, 0, 0]], [[9, -9, 9]], [[0.6, 0.8, 0]]])('from %j it finds the solution', (start) => {
      const { result } = run({ start });
      expect(result).toMatchObject({ status: 'converged', method: 'nonmonotonePenalty' });
      expect([...result.x, ...result.multipliers]).toEqual([
        expect.closeTo(0.6, 8),
        expect.closeTo(0.8, 8),
        0,
        expect.closeTo(-4, 7),
        0,
      ]);
      expect(structuredClone(result)).toStrictEqual(result);
    });

    test.each([[[2, 1, 1.5]], [[0.1, 0.1, 1]]])('from %j a run that is cut short gives its best point', (start) => {
      const states = [];
      const { result: whole } = run({ start, onIteration: (state) => void states.push(state) });
      expect(whole).toEqual(run({ start }).result);
      for (const { x, violation } of states) expect(violation).toBeCloseTo(violationAt(x), 14);
      const expectBest = (settings, status) => {
        const { result } = run({ start, ...settings });
        expect(result.status).toBe(status);
        for (const x of [start, ...states.slice(0, result.iterations).map((state) => state.x)]) {
          if (violationAt(x) === 0) expect(result.value).toBeLessThanOrEqual(f(x));
          expect(result.violation).toBeLessThanOrEqual(Math.max(violationAt(x), 1e-7));
        }
        return result;
      };
      for (let maxEvaluations = 1; maxEvaluations < whole.evaluations.function; maxEvaluations++) {
        expect(expectBest({ maxEvaluations }, 'evaluation-limit').evaluations.function).toBe(maxEvaluations);
      }
      for (let last = 1; last < whole.iterations; last++) {
        expect(expectBest({ maxIterations: last }, 'iteration-limit').iterations).toBe(last);
        expectBest({ onIteration: ({ iteration }) => iteration === last && 'stop' }, 'stopped');
      }
      expectBest({ timeLimit: 0 }, 'time-limit');
    });

    test('a signal ends the run after any call but the first, since a start needs f too', () => {
      for (let made = run().calls.length - 1; made > 1; made--) {
        const signal = { aborted: false };
        const answer = (value, { index }) => ((signal.aborted = index + 1 >= made), value);
        const { result, calls } = run({ signal, answer });
        expect([result.status, calls.length]).toEqual(['stopped', made]);
      }
    });

    test('an exception from any call passes through, and leaves the arena as it was', () => {
      const thrown = new Error('mine');
      for (let failing = run().calls.length - 1; failing >= 0; failing--) {
        const answer = (value, { index }) => {
          if (index === failing) throw thrown;
          return value;
        };
        const { solve, calls } = prepare({ answer });
        expect(solve).toThrow(thrown);
        expect([calls.length, arenaUsage().blocks]).toEqual([failing + 1, 0]);
      }
    });

    test('callbacks may write to x, share an array and call the solver', () => {
      const shared = new Float64Array(3);
      const answer = (value, { x, index }) => {
        x.fill(NaN);
        if (index % 16 === 0) prepare({ maxIterations: 1 }).solve();
        if (typeof value === 'number') return value;
        shared.set(value);
        return shared.subarray(0, value.length);
      };
      expect(run({ answer }).result).toEqual(run().result);
    });

    test.each([NaN, Infinity, -Infinity])('a constraint that is %d at a trial point shrinks the step', (bad) => {
      const isFar = (x) => Math.abs(x[2] - 1.5) > 0.01;
      const hole = String(run().calls.find(({ x }) => isFar(x)).x);
      const answer = (value, { name, x }) => (name === 'constraint' && String(x) === hole ? bad : value);
      expect(run({ answer }).result).toMatchObject({ status: 'converged', value: expect.closeTo(17, 10) });
    });

    test('the async form gives the same result', async () => {
      expect(await prepare({ solver: minimizeAsync, answer: async (value) => value }).solve()).toEqual(run().result);
    });

    test.each(['constraint', 'function'])('a %s that never answers does not outlast the signal', async (silent) => {
      const answer = (value, { name }) => (name === silent ? new Promise(() => {}) : value);
      const result = await prepare({ solver: minimizeAsync, answer, signal: AbortSignal.abort() }).solve();
      expect(result).toMatchObject({ status: 'stopped', value: NaN, violation: NaN, optimality: NaN });
      expect(arenaUsage().blocks).toBe(0);
    });
  },
);
