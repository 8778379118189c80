import fc from 'fast-check';
import { expect, test } from 'vitest';
import { withWorkspace } from '../../../bindings/workspace.js';
import { check } from '../../seeded.js';
import { Qr } from '../../../bindings/dense/qr.js';
import {
  anyShape,
  awkward,
  column,
  entryOf,
  expectClose,
  largest,
  load,
  mapEntries,
  random,
  tabulate,
  transposed,
  unload,
} from '../../matrices.js';

function checkReflectors(a, pivoting) {
  withWorkspace((workspace) => {
    const { rows, columns } = a;
    const qr = new Qr(workspace, rows, columns);
    qr.factors.values.set(transposed(a).values);
    qr.factor(pivoting);
    const r = mapEntries(transposed(unload(qr.factors)), (value, i, j) => (i <= j ? value : 0));

    const last = columns - 1;
    const original = tabulate(rows, 1, (i) => entryOf(a, i, qr.permutation.values[last]));
    const x = load(workspace, original).entries;
    qr.applyQTransposed(x);
    expectClose(
      column(x.values),
      tabulate(rows, 1, (i) => entryOf(r, i, last)),
      largest(a),
    );
    qr.applyQ(x);
    expectClose(column(x.values), original, largest(a));
  });
}

test('Qᵀ takes a column of A to that of R, and Q takes it back', () => {
  check(fc.property(awkward(anyShape(130)), fc.boolean(), checkReflectors), 300);
});

test.each([NaN, Infinity])('%s spreads to R and the factorization ends', (fault) => {
  withWorkspace((workspace) => {
    const qr = new Qr(workspace, 9, 7);
    qr.factors.values.set(random(7, 9, 1).values);
    qr.factors.values[3] = fault;
    qr.factor(true);
    expect(qr.factors.values[0]).toBeNaN();
    expect(qr.permutation.values.slice().sort()).toEqual(Int32Array.of(0, 1, 2, 3, 4, 5, 6));
  });
});
