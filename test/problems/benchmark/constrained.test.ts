import { expect, test } from 'vitest';
import { overview } from '../../../bench/constrained/general.js';
import { Tally } from '../../../bench/constrained/tally.js';
import { hockSchittkowski } from '../index.js';

const problem = hockSchittkowski.find(({ name }) => name === 'HS71');

test('a point counts once, however many functions are called there', () => {
  const tally = new Tally(problem);
  for (const { value } of [tally, ...tally.constraints]) value(problem.start);
  tally.constraints[0].value(problem.solution);
  expect(tally.judge('converged', problem.solution)).toMatchObject({ calls: 1, points: 2, isSolved: true });
});

test.each([
  ['a solved run', 'converged', problem.solution, [1, 1, 0], 'met'],
  ['a false success', 'converged', problem.start, [0, 1, 1], 'MISSED'],
  ['a run without a point', 'failed', undefined, [0, 0, 0], 'MISSED'],
])('the table shows %s', (_, status, x, counts, verdict) => {
  const [, row] = overview([{ name: 'Dogleg', runs: [new Tally(problem).judge(status, x)] }]).rows;
  expect([row.slice(1, 4), row.at(-1)]).toEqual([counts, verdict]);
});
