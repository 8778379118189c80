import { expect, test, vi } from 'vitest';
import { findRoot, minimize, nnls, progressTable } from '../../../src/index.js';

const valley = (x) => 100 * (x[1] - x[0] ** 2) ** 2 + (1 - x[0]) ** 2;

test('prints the first and every k-th iteration, aligned', () => {
  const lines: string[] = [];
  const onIteration = progressTable({ every: 5, log: (line) => lines.push(line) });
  minimize(valley, [-1.2, 1], { onIteration, maxIterations: 12 });
  expect(lines.map((line) => line.trim().split(/ +/)[0])).toEqual(['iteration', '1', '5', '10']);
  expect(new Set(lines.map((line) => line.length)).size).toBe(1);
});

test('heads each run with the columns of its solver, on the console by default', () => {
  const log = vi.spyOn(console, 'log').mockImplementation(() => {});
  const onIteration = progressTable();
  findRoot((x) => [x[0] ** 2 - 2], [1], { onIteration });
  minimize(valley, [0, 0], { onIteration, constraints: [{ matrix: [[1, 1]], upper: 1 }] });
  nnls([[1], [2]], [1, 1], { onIteration });
  const headings = log.mock.calls.map(([line]) => line).filter((line) => line.includes('value'));
  log.mockRestore();
  expect(headings.map((line) => line.includes('violation'))).toEqual([false, true, false]);
});

test('refuses bad options', () => {
  expect(() => progressTable({ every: 0 })).toThrow(/every/);
  expect(() => progressTable({ log: 1 } as never)).toThrow(/log must be a function/);
});
