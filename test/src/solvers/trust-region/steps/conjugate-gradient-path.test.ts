import { expect, test } from 'vitest';
import { minimize } from '../../../../../src/index.js';
import { bfgs, limitedMemory, trustRegion } from '../../../../../src/methods.js';
import { conjugateGradientPath } from '../../../../../src/solvers/trust-region/steps/conjugate-gradient-path.js';
import { diagonal, range } from '../../../../bindings/steps/support.js';
import { srosenbr } from '../../../../problems/index.js';
import { probeStep } from '../probe-step.js';

test('the path is built only as far as the radius, and again only for a larger one', () => {
  const answers = probeStep(conjugateGradientPath(), diagonal([1, 4, 16]), [1, 1, 1], [0.5, 0.3, 0.1, 2, 0.8]);
  expect(answers.map(({ products }) => products)).toEqual([2, 2, 2, 5, 5]);
  expect(answers.map(({ length }) => length)).toEqual([0.5, 0.3, 0.1, 1.032669, 0.8].map((r) => expect.closeTo(r, 6)));
});

test('a smaller radius takes no product even where most vertices were dropped', () => {
  const b = diagonal(range(30).map((i) => (i + 1) ** 2));
  const [first, ...rest] = probeStep(
    conjugateGradientPath({ mostVertices: 3 }),
    b,
    Array(30).fill(1),
    [9, 1, 0.5, 0.1],
  );
  expect(first.products).toBeGreaterThan(20);
  for (const answer of rest) expect(answer).toMatchObject({ products: first.products, onBoundary: true });
});

test('it serves the quasi-Newton models', () => {
  const { value, gradient, start } = srosenbr(10);
  for (const model of [bfgs(), limitedMemory()]) {
    const method = trustRegion({ model, step: conjugateGradientPath() });
    expect(minimize(value, start, { gradient, method })).toMatchObject({ success: true, value: expect.closeTo(0, 10) });
  }
});
