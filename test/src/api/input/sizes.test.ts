/** The limits of docs/limits.md. A problem that is too large is refused before any work. */
import { describe, expect, test, vi } from 'vitest';
import { arenaUsage } from '../../../../bindings/arena.js';
import * as dogleg from '../../../../src/index.js';
import * as linalg from '../../../../src/linalg.js';
import * as methods from '../../../../src/methods.js';
import { expectRefusal } from '../../../errors.js';

const { checkDerivatives, curveFit, findRoot, inverseSingularValues, leastSquares, minimize, nnls } = dogleg;
/** Its square is 0 in 32 bits. */
const N = 2 ** 17;
const ONES = new Float64Array(N).fill(1);
const ROWS = Array(N).fill(ONES);
const counting = (length) => new Int32Array(length).map((_, i) => i);
const IDENTITY = { rows: N, columns: N, rowPointers: counting(N + 1), columnIndices: counting(N), values: ONES };
const TOO_LARGE = /needs [\d.]+ GiB of memory.* Make it smaller/;

const f = vi.fn((x) => x.reduce((sum, entry) => sum + (entry - 2) ** 2, 0));
const F = vi.fn((x) => x.map((entry) => entry - 2));
const gradient = (x) => x.map((entry) => 2 * (entry - 2));

function expectEarlyRefusal(action, pattern = TOO_LARGE) {
  vi.clearAllMocks();
  expect(action).toThrow(expect.objectContaining({ constructor: RangeError, message: expect.stringMatching(pattern) }));
  expect(f.mock.calls.length + F.mock.calls.length).toBeLessThanOrEqual(1);
  expect(arenaUsage().blocks).toBe(0);
}

describe(`with ${N} variables`, () => {
  test.each([
    'averagedRatio',
    'conicAffineScaling',
    'conicAlternating',
    'nelderMead',
    'nonmonotoneAverage',
    'safeguardedBfgs',
    'secondOrderSteplength',
    'trustRegionLineSearch',
  ])('%s is refused', (name) => expectEarlyRefusal(() => minimize(f, ONES, { gradient, method: methods[name]() })));

  test.each([
    'adaptiveRadius',
    'curvilinearPath',
    'filterRetrospective',
    'limitedMemoryBfgs',
    'newton',
    'regularizedBarzilaiBorwein',
    'tron',
    'trustRegion',
  ])('%s runs', (name) =>
    expect(minimize(f, ONES, { gradient, method: methods[name](), maxIterations: 2 }).value).toBeLessThan(N),
  );

  test.each(['levenbergMarquardt', 'lstr', 'newtonDogleg', 'nonmonotoneAdaptive', 'sampledGaussNewton', 'strscne'])(
    '%s is refused a dense Jacobian',
    (name) => expectEarlyRefusal(() => findRoot(F, ONES, { method: methods[name]() })),
  );

  test.each(['blockPivoting', 'lawsonHanson', 'regularizedNewton'])('%s is refused a dense A', (name) =>
    expectEarlyRefusal(() => nnls(ROWS, ONES, { method: methods[name]() })),
  );

  test.each(Object.keys(linalg))('%s is refused', (name) =>
    expectEarlyRefusal(() => linalg[name](IDENTITY, name === 'qr' ? {} : ONES, 1)),
  );

  test.each([
    ['leastSquares', () => leastSquares(F, ONES)],
    ['structuredSecant', () => leastSquares(F, ONES, { method: methods.structuredSecant() })],
    ['a Jacobian that fills out', () => findRoot(F, ONES, { jacobian: (_, out) => void (out[0] = 1) })],
    ['a dense Jacobian beside a pattern', () => findRoot(F, ONES, { jacobian: () => ROWS, jacobianPattern: IDENTITY })],
    ['a dense Hessian', () => minimize(f, ONES, { gradient, hessian: () => ROWS })],
    ['a check of one', () => checkDerivatives(f, ONES, { gradient, hessian: () => ROWS })],
    ['inverseSingularValues', () => inverseSingularValues([IDENTITY], ONES, [1])],
    ['an outer product', () => linalg.multiply({ rows: N, columns: 1, values: ONES }, [ONES])],
  ])('%s is refused', (_, action) => expectEarlyRefusal(action));

  test('solveComplementarity is refused with its own advice', () => {
    expectEarlyRefusal(
      () => dogleg.solveComplementarity(F, ONES),
      /needs [\d.]+ GiB of memory.* minimize its function/,
    );
  });

  test('curveFit and constraints are refused by their counts', () => {
    const fit = () => curveFit(f, { x: [1], y: [1] }, ONES, { method: methods.lmls() });
    expectEarlyRefusal(fit, /at most 10000 parameters, but start has 131072. Use leastSquares/);
    expectEarlyRefusal(() => minimize(f, ONES, { constraints: [{ value: f, upper: 1 }] }), /at most 2000 variables/);
  });
});

test('a huge count is refused before its memory is taken', () => {
  expectEarlyRefusal(() => leastSquares(F, [1], { residualCount: 2e8 }));
  expectEarlyRefusal(() => minimize(f, [1], { method: methods.limitedMemoryBfgs({ memory: 1e6 }) }));
  expectEarlyRefusal(() => linalg.lu({ rows: 2 ** 32, columns: 1, values: [] }));
  expectRefusal(() => methods.lmls({ memory: 1001 }), RangeError, 'from 1 to 1000,');
  expectRefusal(() => methods.filterRetrospective({ mostEntries: 2 ** 31 }), RangeError, 'from 1 to 100000,');
  expectRefusal(() => methods.sampledGaussNewton({ termCount: 2 ** 31 }), RangeError, 'from 1 to 100000000,');
});
