import { describe, expect, it } from 'vitest';
import { Bfgs } from '../../../bindings/steps/bfgs.js';
import { FactoredBfgs } from '../../../bindings/steps/factored-bfgs.js';
import { LimitedMemoryBfgs } from '../../../bindings/steps/limited-memory-bfgs.js';
import { withWorkspace } from '../../../bindings/workspace.js';
import { uniform } from '../../seeded.js';
import { apply, diagonal, dot, entries, expectClose, forSizes, magnitude, norm, plus } from './support.js';
import { randomDefinite, randomVector, range, times, transpose, vectorOf } from './support.js';

function updated(b, [s, y]) {
  const bs = apply(b, s);
  return b.map((row, i) => plus(plus(row, -bs[i] / dot(s, bs), bs), y[i] / dot(s, y), y));
}

/** Each pair comes from a Hessian of its own, so that SᵀY is not symmetric. */
function randomPair(random, n) {
  const s = times(magnitude(random, 3), randomVector(random, n));
  return [s, apply(randomDefinite(random, n), s)];
}

const update = (workspace, model, [s, y]) => model.update(vectorOf(workspace, s), vectorOf(workspace, y));

function result(workspace, model, method, v) {
  const out = workspace.vector(v.length);
  model[method](vectorOf(workspace, v), out);
  return entries(out);
}

describe('Bfgs', () => {
  it('follows the formula for either sign of sᵀy, exactly symmetric, at any scale', () =>
    forSizes(11, (n, random, workspace) => {
      const unit = magnitude(random, 200);
      const model = new Bfgs(workspace, n);
      model.reset(2 * unit);
      let expected = diagonal(range(n).map(() => 2));
      for (const sign of [1, 1, -1, 1]) {
        const [s, y] = randomPair(random, n);
        expect(update(workspace, model, [s, times(sign * unit, y)])).toBe(true);
        expected = updated(expected, [s, times(sign, y)]);
        expectClose(result(workspace, model, 'multiply', s), times(sign * unit, y), 1e-9);
      }
      const rows = range(n).map((i) => entries(model.matrix.row(i)));
      expect(rows).toEqual(transpose(rows));
      expectClose(rows.flat(), times(unit, expected.flat()), 1e-9);
    }));

  it.each([
    ['sᵀy = 0', 1, [1, 0], [0, 1]],
    ['sᵀBs = 0', 0, [1, 0], [1, 1]],
    ['NaN', 1, [1, 0], [1, NaN]],
    ['overflow', 1, [1e200, 0], [1e200, 0]],
  ])('refuses %s', (_, curvature, s, y) =>
    withWorkspace((workspace) => {
      const model = new Bfgs(workspace, 2);
      model.reset(curvature);
      expect(update(workspace, model, [s, y])).toBe(false);
      expect(entries(model.matrix)).toEqual([curvature, 0, 0, curvature]);
    }),
  );
});

describe('LimitedMemoryBfgs', () => {
  it('equals the dense updates with its last pairs, whenever products are taken, at any scale', () =>
    forSizes(11, (n, random, workspace) => {
      const memory = 1 + Math.floor(6 * random());
      const unit = magnitude(random, 200);
      const model = new LimitedMemoryBfgs(workspace, n, memory);
      const pairs = [];
      for (let k = 0; k < 14; k++) {
        const [s, y] = randomPair(random, n);
        pairs.push([s, y]);
        expect(update(workspace, model, [s, times(unit, y)])).toBe(true);
        if (random() < 0.7) continue;

        const curvature = dot(y, y) / dot(s, y);
        const b = pairs.slice(-memory).reduce(updated, diagonal(range(n).map(() => curvature)));
        const v = randomVector(random, n);
        expectClose(model.curvature, unit * curvature, 1e-13);
        expectClose(result(workspace, model, 'solve', times(unit, apply(b, v))), v, 1e-9);
        expectClose(result(workspace, model, 'multiply', v), times(unit, apply(b, v)), 1e-9);
        expect(model.pairs).toBe(Math.min(memory, pairs.length));
      }
    }));

  it('inverts its own product on long vectors, in place too', () =>
    withWorkspace((workspace) => {
      const [n, random] = [2503, uniform(1)];
      const model = new LimitedMemoryBfgs(workspace, n, 4);
      for (const s of range(6).map(() => randomVector(random, n))) {
        update(workspace, model, [s, s.map((entry, i) => entry * (1 + (i % 7)))]);
      }
      const v = randomVector(random, n);
      const vector = vectorOf(workspace, v);
      model.multiply(vector, vector);
      expect(norm(entries(vector))).toBeGreaterThan(2 * norm(v));
      model.solve(vector, vector);
      expectClose(entries(vector), v, 1e-13);
    }));

  it('starts as I, and is a multiple of I after a reset', () =>
    withWorkspace((workspace) => {
      const model = new LimitedMemoryBfgs(workspace, 2, 3);
      expect([model.curvature, model.pairs]).toEqual([1, 0]);
      expect(result(workspace, model, 'solve', [1, 2])).toEqual([1, 2]);
      update(workspace, model, randomPair(uniform(2), 2));
      model.reset(4);
      expect([model.curvature, model.pairs]).toEqual([4, 0]);
      expect(result(workspace, model, 'multiply', [1, 2])).toEqual([4, 8]);
      expect(result(workspace, model, 'solve', [1, 2])).toEqual([0.25, 0.5]);
    }));

  it.each([
    ['negative', false, [1, 0], [-1, 1]],
    ['zero', false, [0, 0], [0, 0]],
    ['within rounding', false, [1, 1], [1, -1 + 2 ** -53]],
    ['NaN', false, [1, 1], [1, NaN]],
    ['infinite', false, [1, 1], [1, Infinity]],
    ['small only by its units', true, [1e20, 1e-20], [1e-20, 1e20]],
  ])('decides on an sᵀy that is %s', (_, accepted, s, y) =>
    withWorkspace((workspace) => {
      const model = new LimitedMemoryBfgs(workspace, 2, 3);
      expect(update(workspace, model, [s, y])).toBe(accepted);
      expect([model.pairs, model.curvature !== 1]).toEqual([Number(accepted), accepted]);
    }),
  );

  it('drops the oldest pairs where rounding makes the compact form singular', () =>
    withWorkspace((workspace) => {
      const model = new LimitedMemoryBfgs(workspace, 2, 5);
      for (const curvature of [1e-20, 1, 3]) update(workspace, model, [[1, 0], times(curvature, [1, 0.5])]);
      const product = result(workspace, model, 'multiply', [1, 2]);
      expect(model.pairs).toBe(2);
      expectClose(result(workspace, model, 'solve', product), [1, 2], 1e-14);
    }));

  it('refuses a memory that is no positive integer', () =>
    withWorkspace((workspace) => expect(() => new LimitedMemoryBfgs(workspace, 2, 0)).toThrow(/memory .* 0/)));
});

describe('FactoredBfgs', () => {
  it('follows the formula with a triangular factor, and solves, at any scale', () =>
    forSizes(13, (n, random, workspace) => {
      const unit = magnitude(random, 200);
      const model = new FactoredBfgs(workspace, n);
      model.reset(2 * unit);
      let expected = diagonal(range(n).map(() => 2));
      for (const [s, y] of range(5).map(() => randomPair(random, n))) {
        expect(update(workspace, model, [s, times(unit, y)])).toBe(true);
        expected = updated(expected, [s, y]);
      }
      const v = randomVector(random, n);
      const product = times(unit, apply(expected, v));
      expectClose(result(workspace, model, 'multiply', v), product, 1e-10);
      expectClose(result(workspace, model, 'solve', product), v, 1e-10);
      expect(norm(range(n).flatMap((i) => entries(model.factor.row(i)).slice(0, i)))).toBe(0);
    }));

  it.each([
    ['sᵀy < 0', 1, [1, 0], [-1, 1]],
    ['sᵀBs = 0', 0, [1, 0], [1, 1]],
    ['NaN', 1, [1, 0], [1, NaN]],
    ['overflow', 1, [1e-300, 0], [1, 1e300]],
  ])('keeps its factor on %s', (_, curvature, s, y) =>
    withWorkspace((workspace) => {
      const model = new FactoredBfgs(workspace, 2);
      model.reset(curvature);
      expect([update(workspace, model, [s, y]), ...entries(model.factor)]).toEqual([false, curvature, 0, 0, curvature]);
    }),
  );
});

describe.each([Bfgs, FactoredBfgs, LimitedMemoryBfgs])('scale of $name', (Model) => {
  it('gives the matrix of the scaled function, also after further updates', () =>
    forSizes(9, (n, random, workspace) => {
      const factor = magnitude(random, 6);
      const [model, twin] = range(2).map(() => new Model(workspace, n, 3));
      const v = randomVector(random, n);
      const learn = (unit) => {
        const [s, y] = randomPair(random, n);
        update(workspace, model, [s, times(unit, y)]);
        update(workspace, twin, [s, times(factor, y)]);
      };
      const expectAlike = () =>
        expectClose(result(workspace, model, 'multiply', v), result(workspace, twin, 'multiply', v), 1e-8);
      model.reset(1);
      twin.reset(factor);
      for (let k = 0; k < 4; k++) {
        learn(1);
        // A product prepares the pairs of a limited-memory model, and scaling must work with or without that.
        if (random() < 0.5) result(workspace, model, 'multiply', v);
      }
      model.scale(factor);
      expectAlike();
      learn(factor);
      expectAlike();
    }));
});
