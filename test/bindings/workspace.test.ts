import fc from 'fast-check';
import { expect, test } from 'vitest';
import { wholeBinary } from '../../bindings/instance.js';
import { arenaUsage } from '../../bindings/arena.js';
import { withWorkspace, Workspace } from '../../bindings/workspace.js';
import { check } from '../seeded.js';

const reservation = fc.record({
  kind: fc.constantFrom('vector', 'matrix', 'indices'),
  length: fc.nat(9),
  isUsedAtOnce: fc.boolean(),
});

test('arrays start as zeros, are aligned, and keep their contents whenever others are reserved', () => {
  const holds = (reservations) =>
    withWorkspace((workspace) => {
      const mark = (array, k) => {
        expect([...array.values]).toEqual(Array(array.values.length).fill(0));
        array.values.fill(k + 1);
      };
      const arrays = reservations.map(({ kind, length, isUsedAtOnce }, k) => {
        const array = workspace[kind](length, 3);
        if (isUsedAtOnce) mark(array, k);
        return array;
      });
      arrays.forEach((array, k) => reservations[k].isUsedAtOnce || mark(array, k));
      arrays.forEach((array, k) => {
        const { kind, length } = reservations[k];
        expect([...array.values]).toEqual(Array(kind === 'matrix' ? 3 * length : length).fill(k + 1));
        expect(array.pointer % 16).toBe(0);
      });
      expect(arenaUsage().blocks).toBe(1);
    });
  check(fc.property(fc.array(reservation, { minLength: 1 }), holds));
});

test('a late reservation may move the arrays to another heap, and their kernels with them', () => {
  withWorkspace((workspace) => {
    const early = workspace.vector(2);
    early.values.set([3, 4]);
    const { heap } = workspace.block;
    const late = workspace.vector(heap.bytes / 8);
    late.part(late.length - 2, 2).setScaled(2, early);
    expect(workspace.block.heap === heap).toBe(false);
    expect([early.norm(), late.norm(), ...early.values]).toEqual([5, 10, 3, 4]);
  });
  expect(arenaUsage().blocks).toBe(0);
});

test('memory is taken at first use, and releasing twice frees no one else', () => {
  const [first, second] = [new Workspace(wholeBinary), new Workspace(wholeBinary)];
  first.vector(4);
  expect(arenaUsage().blocks).toBe(0);
  first.commit();
  second.vector(4).fill(1);
  first.release();
  first.release();
  expect(arenaUsage().blocks).toBe(1);
  second.release();
  expect(arenaUsage().blocks).toBe(0);
});

test('a late reservation that is refused leaves nothing behind', () => {
  const work = (workspace) => {
    workspace.vector(4).fill(1);
    workspace.matrix(2 ** 15, 2 ** 15).entries.fill(1);
  };
  expect(() => withWorkspace(work)).toThrow('This problem needs 8.0 GiB');
  expect(arenaUsage().blocks).toBe(0);
});
