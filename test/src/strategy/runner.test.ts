import { expect, test } from 'vitest';
import { minimize } from '../../../src/index.js';
import { CONVERGED, FLAT, NO_PROGRESS, OUT_OF_BUDGET } from '../../../src/run/outcome.js';
import { Runner } from '../../../src/strategy/runner.js';

/** Runs a schedule on f(x) = x from 100. Gives its outcome, its name, and where each descent began. */
function run(scheduleOf) {
  const log = [];
  /** A method whose descents follow a script. Each may take steps `to` points, and then `see` one without moving. */
  const scripted = (name, ...script) => ({
    name,
    create: (evaluator) => ({
      name,
      *descend({ budget }) {
        log.push(`${name} ${evaluator.current.value}`);
        const { to = [], see, outcome = NO_PROGRESS } = script.shift() ?? {};
        for (const x of to) {
          if (budget.isSpent) return OUT_OF_BUDGET;
          evaluator.trial.x.fill(x);
          yield* evaluator.evaluate(evaluator.trial);
          yield* evaluator.differentiate(evaluator.trial);
          evaluator.acceptTrial();
          evaluator.completeIteration();
        }
        if (see === undefined) return outcome;
        evaluator.probe.x.fill(see);
        yield* evaluator.evaluate(evaluator.probe);
        return outcome;
      },
    }),
  });
  let runner, outcome;
  const create = (evaluator) => ({
    isExhaustive: true,
    *descend() {
      runner = new Runner(evaluator, { schedule: () => scheduleOf(scripted) });
      return (outcome = yield* runner.run());
    },
  });
  minimize(([x]) => x, [100], { gradient: () => [1], method: { solves: { minimize: true }, create } });
  return { outcome, name: runner.name, log };
}

const budget = { steps: 2 };

test('a method alone restarts from the best point while that helps', () => {
  const { log } = run((method) => [{ method: method('a', { to: [50, 60] }, { to: [40] }), from: 'current' }]);
  expect(log).toEqual(['a 100', 'a 50', 'a 40']);
});

test('a method that has gained nothing restarts once', () => {
  expect(run((method) => [{ method: method('a'), from: 'current' }]).log).toEqual(['a 100', 'a 100']);
});

test('restarts that go on helping come to an end', () => {
  const script = Array.from({ length: 90 }, (_, k) => ({ to: [99 - k], see: 98.5 - k }));
  const { outcome, log } = run((method) => [{ method: method('a', ...script), from: 'current' }]);
  expect(outcome).toBe(NO_PROGRESS);
  expect(log).toHaveLength(14);
});

test('a stage with a budget gives way at a stall, and a success ends the schedule', () => {
  const result = run((method) => [
    { method: method('a', { to: [50, 60] }), from: 'current', budget },
    { method: method('b', { outcome: CONVERGED }), from: 'best' },
    { method: method('c'), from: 'best' },
  ]);
  expect(result).toEqual({ outcome: CONVERGED, name: 'a+b', log: ['a 100', 'b 50'] });
});

test('a lower point that the termination test has found goes to the same method, within the same budget', () => {
  const { log } = run((method) => [
    { method: method('a', { to: [50], see: 40 }, { to: [30, 20] }), from: 'current', budget },
    { method: method('b', { outcome: CONVERGED }), from: 'best' },
  ]);
  expect(log).toEqual(['a 100', 'a 40', 'b 30']);
});

test('a stage that starts over and stays behind leaves the verdict as it was', () => {
  const { outcome, log } = run((method) => [
    { method: method('a', { to: [50], outcome: FLAT }), from: 'current', budget },
    { method: method('b', { to: [70] }), from: 'start' },
    { method: method('c', { outcome: CONVERGED }), from: () => Float64Array.of(80), mustOvertake: true },
    { method: method('d'), from: () => undefined },
  ]);
  expect(outcome).toBe(FLAT);
  expect(log).toEqual(['a 100', 'b 100', 'c 80']);
});

test('a group is entered and repeated by its conditions, each time with new budgets', () => {
  const isBrisk = ({ valueRatio }) => valueRatio < 0.9;
  const { outcome, log } = run((method) => [
    { method: method('a', { to: [50] }), from: 'current', budget },
    {
      when: isBrisk,
      repeat: isBrisk,
      stages: [
        { method: method('b', { to: [40, 30, 0] }, { to: [29, 28, 0] }), from: 'best', budget, whenSpent: FLAT },
      ],
    },
    { method: method('c'), from: 'best', when: isBrisk },
  ]);
  expect(outcome).toBe(FLAT);
  expect(log).toEqual(['a 100', 'b 50', 'b 30']);
});
