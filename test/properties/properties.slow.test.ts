import { describe, expect, test } from 'vitest';
import * as methods from '../../src/methods.js';
import { titled } from '../contract/methods.js';
import { list } from './algebra.js';
import { drawTrial, restate, RESTATEMENTS, solve, strikeAt, STRIKES, watch } from './properties.js';
import { rows } from './rows.js';

/** Each row has seeds of its own, which stay as they are when other rows join. */
const seedOf = ({ title }) => [...title].reduce((hash, letter) => (31 * hash + letter.charCodeAt(0)) % 1e9, 0);
const trialsOf = (row, count) => list(count, (k) => drawTrial(row, seedOf(row) + k));
const faultsOf = (trials) =>
  trials.flatMap(({ seed, problem, faults }) => faults.map((fault) => ({ seed, family: problem.family, ...fault })));

/** A run of two steps or more, but a short one: to strike it at every moment takes the square of its time. */
function shortRun(row) {
  for (let k = 0; ; k++) {
    const trial = drawTrial(row, seedOf(row) + k);
    if (!trial.problem.solution || trial.problem.n > 3) continue;
    const whole = solve(trial, { options: { maxEvaluations: 50 + k } });
    if (whole.result.success && whole.result.iterations >= 2 && whole.calls.length <= 50 + k) return [trial, whole];
  }
}

describe.each(titled(rows))('%s', (_, row) => {
  test('successes are true, calls are within the bounds, and figures belong to the point', () => {
    const trials = trialsOf(row, row.method ? 8 : 20);
    watch(trials, (trial) => (trial.isConfirmed = solve(trial).isConfirmed));
    expect(faultsOf(trials)).toEqual([]);
    const solvable = trials.filter(({ problem }) => problem.solution);
    const solved = solvable.filter(({ isConfirmed }) => isConfirmed);
    expect(solved.length / solvable.length).toBeGreaterThanOrEqual(row.method ? 0.7 : 0.9);
  });

  test('whatever ends a run, at any moment, leaves the best point or the exception, and the arena as it was', () => {
    const [trial, whole] = shortRun(row);
    watch([trial], () => {
      for (const [name, { moments }] of Object.entries(STRIKES)) {
        const [first, last] = moments(trial, whole);
        for (let moment = first; moment <= last; moment++) strikeAt(trial, whole, name, moment);
      }
    });
    expect(faultsOf([trial])).toEqual([]);
    expect(trial.outcomes).toEqual(expect.arrayContaining(['iteration-limit', 'time-limit', 'stopped', undefined]));
  });
});

describe.each(titled(rows.filter((row) => !row.method)))('%s', (_, row) => {
  test('where there is a solution, units and the order of the variables change neither status nor answer', () => {
    const trials = trialsOf(row, 6).filter(({ problem }) => problem.solution);
    watch(trials, (trial) => {
      const whole = solve(trial);
      for (const name of Object.keys(RESTATEMENTS)) restate(trial, whole, name);
    });
    expect(faultsOf(trials)).toEqual([]);
  });
});

test('every method has a row', () => {
  const made = Object.values(methods).flatMap((factory) => {
    try {
      return [factory()];
    } catch {
      return []; // A part that needs arguments.
    }
  });
  const names = (some) => new Set(some.filter((method) => method?.solves).map(({ name }) => name));
  expect(names(made).size).toBeGreaterThan(25);
  expect(names(rows.map(({ method }) => method))).toEqual(names(made));
});
