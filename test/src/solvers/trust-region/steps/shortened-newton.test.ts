import { expect, test } from 'vitest';
import { withWorkspace } from '../../../../../bindings/workspace.js';
import { shortenedNewton } from '../../../../../src/solvers/trust-region/steps/shortened-newton.js';
import { expectClose } from '../../../../solutions.js';

// With B = diag(1, 4) and g = (3, 16), the Newton step is (−3, −4).
test.each([
  [10, [-3, -4]],
  [1, [-0.6, -0.8]],
])('at a radius of %d it steps towards the minimizer, and predicts what the model gives', (radius, [u, v]) => {
  withWorkspace((workspace) => {
    const [gradient, step] = [workspace.vector(2), workspace.vector(2)];
    const model = { solve: ({ values: [a, b] }, out) => out.values.set([a, b / 4]) };
    const part = shortenedNewton()({ gradient, vector: () => workspace.vector(2) }, model);
    gradient.values.set([3, 16]);
    part.prepare();
    const { length, predictedDecrease, onBoundary } = part.solve(radius, step);
    const decrease = -(3 * u + 16 * v + (u * u + 4 * v * v) / 2);
    expectClose([...step.values, length, predictedDecrease], [u, v, Math.hypot(u, v), decrease], 1e-14);
    expect(onBoundary).toBe(radius < 5);
  });
});
