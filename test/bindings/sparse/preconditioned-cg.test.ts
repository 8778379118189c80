import { expect, test } from 'vitest';
import { PreconditionedCg } from '../../../bindings/sparse/preconditioned-cg.js';
import { withWorkspace } from '../../../bindings/workspace.js';
import * as plain from '../steps/support.js';
import { listed, randomSparse, sparseOf } from './support.js';

const { apply, decrease, dot, entries, expectClose, forSizes, norm, plus, randomVector, range, vectorOf } = plain;

function run(workspace, a, r, { fill = 5, free = r.map(() => 1), radius = Infinity, tolerance = 0, limit = 200 } = {}) {
  const cg = new PreconditionedCg(workspace, r.length, fill ?? undefined);
  const w = vectorOf(workspace, r);
  cg.factor(sparseOf(workspace, listed(a)), vectorOf(workspace, free));
  const report = cg.solve(vectorOf(workspace, r), radius, tolerance, limit, w);
  return { ...report, w: entries(w), direction: entries(cg.direction), products: cg.products, shift: cg.shift };
}

/** The columns of L for a given shift, on dense arrays; undefined at a nonpositive pivot. */
function referenceFactor(a, fill, shift) {
  const roots = a.map((row) => Math.sqrt(norm(row) || 1));
  const columns = [];
  for (const j of range(a.length)) {
    let column = a[j].map((value, i) => value / roots[i] / roots[j] + (i === j ? shift : 0));
    for (const earlier of columns) column = plus(column, -earlier[j], earlier);
    if (!(column[j] > 0)) return undefined;
    const below = range(a.length).slice(j + 1);
    const room = below.filter((i) => a[j][i] !== 0).length + fill;
    const kept = below.sort((p, q) => Math.abs(column[q]) - Math.abs(column[p])).slice(0, room);
    columns.push(column.map((value, i) => (i === j || kept.includes(i) ? value / Math.sqrt(column[j]) : 0)));
  }
  return columns.map((column) => column.map((value, i) => value * roots[i]));
}

test.each([null, 0, 2, 1e9])('with fill %s it solves on the free variables, and ignores the others', (fill) => {
  forSizes(20, (n, random, workspace) => {
    const a = randomSparse(random, n, 1.1);
    const free = range(n).map(() => Number(random() < 0.7));
    const r = randomVector(random, n);
    const masked = (x, held) => x.map((value, i) => (free[i] ? value : held));
    const spoiled = a.map((row, i) => row.map((value, j) => (free[i] * free[j] || value === 0 ? value : NaN)));
    const { w, predictedDecrease, products } = run(workspace, spoiled, masked(r, NaN), { fill, free, tolerance: 1e-9 });
    expect(w).toEqual(masked(w, 0));
    expect(norm(masked(plus(r, 1, apply(a, w)), 0))).toBeLessThanOrEqual(1.001e-9);
    expectClose(predictedDecrease, decrease(a, r, w), 1e-10);
    if (fill > n) expect(products).toBeLessThanOrEqual(1);
  });
});

test.each([0, 1, 3])('with fill %i the factor keeps the largest entries, and its norm bounds the step', (fill) => {
  forSizes(16, (n, random, workspace) => {
    const a = randomSparse(random, n, 1.5 * random() - 0.3);
    const r = randomVector(random, n);
    const radius = plain.magnitude(random, 1);
    const { w, shift, length, onBoundary, predictedDecrease } = run(workspace, a, r, { fill, radius });
    expectClose(length, norm(apply(referenceFactor(a, fill, shift), w)), 1e-7);
    expect(length).toBeLessThanOrEqual(radius * (1 + 1e-12));
    if (onBoundary) expectClose(length, radius, 1e-12);
    else expectClose(apply(a, w), plain.times(-1, r), 1e-8);
    expectClose(predictedDecrease, decrease(a, r, w), 1e-7);
    if (shift > 0) expect(referenceFactor(a, fill, shift / 2.001)).toBeUndefined();
  });
});

test('it stops at the first step that meets the tolerance', () => {
  forSizes(20, (n, random, workspace) => {
    const [a, r] = [randomSparse(random, n, 1.01), randomVector(random, n)];
    const { products } = run(workspace, a, r, { fill: 0, tolerance: 1e-4 });
    expect(products).toBeGreaterThan(0);
    const shorter = run(workspace, a, r, { fill: 0, limit: products - 1 });
    expect(shorter.products).toBe(products - 1);
    expect(norm(plus(r, 1, apply(a, shorter.w)))).toBeGreaterThan(1e-4);
  });
});

test.each([1, Infinity])('at radius %d it gives the direction of negative curvature', (radius) => {
  forSizes(12, (n, random, workspace) => {
    const [a, r] = [randomSparse(random, n, -1.1), randomVector(random, n)];
    const { w, direction, negativeCurvature, onBoundary } = run(workspace, a, r, { radius });
    expect([negativeCurvature, onBoundary, norm(w) > 0]).toEqual([true, radius === 1, radius === 1]);
    expectClose(norm(direction), 1, 1e-14);
    expect(dot(direction, apply(a, direction))).toBeLessThan(0);
    expect(dot(direction, r)).toBeLessThan(0);
  });
});

test.each([1e-200, 1e200])('a factor of %d in A and r changes nothing', (factor) => {
  forSizes(12, (n, random, workspace) => {
    const [a, r] = [randomSparse(random, n, 1.1), randomVector(random, n)];
    const { w } = run(workspace, plain.scaled(factor, a), plain.times(factor, r), { fill: 0, limit: 2 });
    expectClose(w, run(workspace, a, r, { fill: 0, limit: 2 }).w, 1e-10);
  });
});

test.each([0, 1, 0.1])('the singular matrix with all entries %d gets the smallest shift', (value) => {
  const a = range(3).map(() => [value, value, value]);
  const { shift, predictedDecrease } = withWorkspace((workspace) => run(workspace, a, [1, 2, 3], { radius: 1 }));
  expect(shift).toBe(1e-3 / 512 ** 2);
  expect(predictedDecrease).toBeGreaterThan(0);
});

test('any entries give a finite step, and leave other memory alone', () => {
  const odd = [0, 0, 0, 1, -1, 5e-324, 1e-170, 1e170, -1.7e308, Infinity, NaN];
  const property = (n, random, workspace) => {
    const choices = 2 + Math.floor(random() * (odd.length - 1));
    const draw = () => range(n).map(() => odd[Math.floor(random() * choices)]);
    const upper = range(n).map((i) => draw().fill(0, 0, i));
    const a = random() < 0.3 ? upper : upper.map((row, i) => row.map((value, j) => (j < i ? upper[j][i] : value)));
    const [r, w, free] = [draw(), draw(), range(n).fill(1)].map((values) => vectorOf(workspace, values));
    const cg = new PreconditionedCg(workspace, n, 1);
    cg.factor(sparseOf(workspace, listed(a)), free);
    const beyond = workspace.vector(100);
    cg.factor(sparseOf(workspace, listed(a)), free);
    cg.solve(r, random() < 0.5 ? 1 : Infinity, 0, 100, w);
    expect(w.maxNorm()).toBeLessThan(Infinity);
    expect(beyond.maxNorm()).toBe(0);
  };
  forSizes(8, property, 2000);
});

test('a residual that is not finite is refused', () => {
  const result = withWorkspace((workspace) => run(workspace, plain.diagonal([1, 1]), [1, NaN]));
  expect(result).toMatchObject({ w: [0, 0], predictedDecrease: NaN, products: 0 });
});

test('dense rows come last, so that an arrow matrix is factored exactly with no fill', () => {
  const n = 50_000;
  const rows = range(n).map((i) => (i < 2 ? range(n) : [0, 1, i]).map((j) => [j, i !== j ? 1 : i < 2 ? n : 3]));
  withWorkspace((workspace) => {
    const cg = new PreconditionedCg(workspace, n, 0);
    const [ones, w, product] = range(3).map(() => vectorOf(workspace, range(n).fill(1)));
    const matrix = sparseOf(workspace, rows);
    cg.factor(matrix, ones);
    cg.solve(ones, Infinity, 0, 1, w);
    matrix.multiply(w, product);
    product.addScaled(1, ones);
    expect(product.maxNorm()).toBeLessThan(1e-6);
  });
});
