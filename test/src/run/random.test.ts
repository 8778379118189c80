import { expect, test } from 'vitest';
import { allIndices, Random } from '../../../src/run/random.js';

const DRAWS = 20_000;

/** Pearson's statistic for ten equally likely classes. It exceeds 27.9 once in a thousand times. */
function expectEven(classes) {
  const counts = Array(10).fill(0);
  for (const k of classes) counts[k]++;
  const expected = classes.length / 10;
  expect(counts.reduce((sum, count) => sum + (count - expected) ** 2 / expected, 0)).toBeLessThan(27.9);
}

test('each seed has a stream of its own, the same every time', () => {
  const seeds = [0, 1, -1, 2 ** 32, 2 ** 53 - 1];
  const firsts = () => seeds.map((seed) => new Random(seed).uniform());
  expect(new Set(firsts()).size).toBe(seeds.length);
  expect(firsts()).toEqual(firsts());
});

test('the first numbers of neighbouring seeds are uniform', () => {
  expectEven(Array.from({ length: DRAWS }, (_, seed) => Math.floor(10 * new Random(seed).uniform())));
});

test('a choice is distinct, ascending and uniform', () => {
  const random = new Random(1);
  const choices = Array.from({ length: DRAWS }, () => [...random.choose(allIndices(10), 0, 3)]);
  expect(choices.every(([a, b, c]) => a < b && b < c)).toBe(true);
  expectEven(choices.flat());
});

test('ascending draws are sorted and uniform', () => {
  const draws = new Random(2).ascending(DRAWS, 10);
  expect(draws).toEqual(draws.toSorted());
  expectEven([...draws].map(Math.floor));
});
