import { expect, test } from 'vitest';
import { ConjugateGradientPath } from '../../../bindings/steps/conjugate-gradient-path.js';
import { DenseOperator } from '../../../bindings/steps/operator.js';
import { SteihaugCg } from '../../../bindings/steps/steihaug.js';
import { withWorkspace } from '../../../bindings/workspace.js';
import * as plain from './support.js';

const { decrease, diagonal, entries, expectClose, forSizes, matrixOf, norm, range, solveByCg, vectorOf } = plain;

/** Builds a path, and gives the function from a radius to its step and report. */
function pathOf(workspace, b, g, reach, { capacity = g.length + 2, byProducts = false } = {}) {
  const operator = new DenseOperator(matrixOf(workspace, b));
  const path = new ConjugateGradientPath(workspace, g.length, capacity);
  const step = workspace.vector(g.length);
  let wanted = path.start(vectorOf(workspace, g), reach, 1e-14, g.length);
  if (wanted && !byProducts) workspace.budget.finish(path.completeWith(operator));
  else for (; wanted; wanted = path.advance()) operator.multiply(path.direction, path.product);
  return (radius) => ({ ...path.pointAt(radius, step), step: entries(step) });
}

/** A third of these are indefinite. */
function randomModel(random, n) {
  const shift = random() < 1 / 3 ? 0.2 : 0;
  const spectrum = range(n).map(() => plain.magnitude(random, 1) - shift);
  return [plain.withSpectrum(spectrum, plain.randomBasis(random, n)), plain.randomVector(random, n)];
}

test('the path has a middle vertex, which a dogleg has not', () => {
  withWorkspace((workspace) => {
    const at = pathOf(workspace, diagonal([1, 4, 16]), [1, 1, 1], 2);
    expectClose(at(0.5).step, [-0.376446, -0.318049, -0.08446], 2e-6);
    expectClose(at(0.8).step, [-0.723495, -0.336408, -0.05818], 2e-6);
    expectClose(at(0.247436).step, [-1 / 7, -1 / 7, -1 / 7], 1e-5);
    expect(at(2)).toMatchObject({ length: expect.closeTo(1.032669, 6), onBoundary: false });
  });
});

test('a ray of negative curvature goes downhill', () => {
  withWorkspace((workspace) => {
    const at = pathOf(workspace, diagonal([4, -1]), [1, 1], 10);
    expect(at(2)).toMatchObject({ predictedDecrease: expect.closeTo(2.49, 2), negativeCurvature: true });
    expect(at(0.1).negativeCurvature).toBe(false);
  });
});

test("every smaller radius gives Steihaug's step, by an operator or by products, in any units", () => {
  forSizes(12, (n, random, workspace) => {
    const [unitB, unitG] = randomModel(random, n);
    const [length, height] = [plain.magnitude(random, 80), plain.magnitude(random, 80)];
    const [b, g] = [plain.scaled(height / length ** 2, unitB), plain.times(height / length, unitG)];
    const at = pathOf(workspace, b, g, 20 * length, { byProducts: random() < 0.5 });
    const [solver, step] = [new SteihaugCg(workspace, n), workspace.vector(n)];
    const [operator, gradient] = [new DenseOperator(matrixOf(workspace, b)), vectorOf(workspace, g)];
    for (let radius = 20 * length; radius > 0.01 * length; radius *= 0.6) {
      const { onBoundary, negativeCurvature, predictedDecrease } = solveByCg(
        solver,
        operator,
        gradient,
        radius,
        1e-14,
        n,
        step,
      );
      expect(at(radius)).toMatchObject({ onBoundary, negativeCurvature });
      expectClose(at(radius).step, entries(step), 1e-9);
      expectClose(at(radius).predictedDecrease, predictedDecrease, 1e-9);
    }
  });
});

test('with few vertices stored, the ends stay, the model falls all along, and the prediction is true', () => {
  forSizes(14, (n, random, workspace) => {
    const [b, g] = randomModel(random, n);
    const whole = pathOf(workspace, b, g, 20);
    const thinned = pathOf(workspace, b, g, 20, { capacity: 3 + Math.floor(3 * random()) });
    for (const radius of [1e-3, 20]) expect(thinned(radius)).toEqual(whole(radius));
    let previous = 0;
    for (let radius = 0.01; radius < whole(20).length; radius *= 1.3) {
      const { step, predictedDecrease } = thinned(radius);
      expectClose(norm(step), radius, 1e-12);
      expectClose(predictedDecrease, decrease(b, g, step), 1e-5);
      expect(predictedDecrease).toBeGreaterThan(previous);
      previous = predictedDecrease;
    }
  });
});

test('a zero gradient or radius gives no step, and a gradient that is not finite no prediction', () => {
  withWorkspace((workspace) => {
    const b = diagonal([1, -1]);
    expect(pathOf(workspace, b, [0, 0], 1)(1)).toMatchObject({ step: [0, 0], predictedDecrease: 0 });
    expect(pathOf(workspace, b, [2, 1], 1)(0)).toMatchObject({ length: 0, predictedDecrease: 0 });
    expect(pathOf(workspace, b, [NaN, 1], 1)(1)).toMatchObject({ step: [0, 0], predictedDecrease: NaN });
  });
});
