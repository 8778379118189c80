import { expect, test } from 'vitest';
import { Lsmr } from '../../../bindings/sparse/lsmr.js';
import { CsrMatrix } from '../../../bindings/sparse/matrix.js';
import { withWorkspace } from '../../../bindings/workspace.js';

function solve(rows, b, { scale, ...settings } = {}, isStepwise = false) {
  return withWorkspace((workspace) => {
    const [m, n] = [rows.length, rows[0].length];
    const vectorOf = (values) => {
      const vector = workspace.vector(values.length);
      vector.values.set(values);
      return vector;
    };
    const [matrix, lsmr, x] = [new CsrMatrix(workspace, m, n), new Lsmr(workspace, m, n), workspace.vector(n)];
    matrix.setPattern(
      new Int32Array(m + 1).map((_, i) => i * n),
      new Int32Array(m * n).map((_, k) => k % n),
    );
    matrix.entries.values.set(rows.flat());
    const all = { tolerance: 1e-13, maxIterations: 50, scale: scale && vectorOf(scale), ...settings };
    if (!isStepwise) lsmr.solve(matrix, vectorOf(b), all, x);
    for (let wanted = isStepwise && lsmr.start(vectorOf(b), all, x); wanted; wanted = lsmr.advance()) {
      matrix[lsmr.isTransposed ? 'multiplyTransposed' : 'multiply'](lsmr.direction, lsmr.product);
    }
    return { x: [...x.values], iterations: lsmr.iterations, ratio: lsmr.gradientRatio };
  });
}

const LINE = [0, 1, 2].map((t) => [1, t]);

test.each([
  ['a line', LINE, [1, 2, 4], {}, [5 / 6, 1.5]],
  ['damping', LINE, [1, 2, 4], { damping: 1 }, [0.8, 19 / 15]],
  ['a held variable', LINE, [1, 2, 4], { scale: [3, 0] }, [7 / 3, 0]],
  ['the least scaled length', [[1, 1]], [5], { scale: [1, 2] }, [1, 4]],
  ['a cutoff', [[1e-9]], [1], { cutoff: 1e-6 }, [0]],
  ['no right side', LINE, [0, 0, 0], {}, [0, 0]],
])('%s, whole and one product at a time', (_, rows, b, settings, expected) => {
  const result = solve(rows, b, settings);
  expect(result.x).toEqual(expected.map((entry) => expect.closeTo(entry, 12)));
  expect(result.iterations).toBeLessThanOrEqual(2);
  expect(solve(rows, b, settings, true)).toEqual(result);
});

test('reports the true fall of the gradient when it is cut short', () => {
  const { x, iterations, ratio } = solve(LINE, [1, 2, 4], { maxIterations: 1 });
  expect(iterations).toBe(1);
  expect(ratio).toBeCloseTo(Math.hypot(3 * x[0] + 3 * x[1] - 7, 3 * x[0] + 5 * x[1] - 10) / Math.hypot(7, 10), 12);
});

test('stops at input that is not finite', () => {
  expect(solve([[NaN]], [1])).toEqual({ x: [0], iterations: 0, ratio: NaN });
  expect(solve([[1]], [Infinity])).toEqual({ x: [0], iterations: 0, ratio: NaN });
});
