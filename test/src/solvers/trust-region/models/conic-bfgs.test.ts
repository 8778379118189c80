import { describe, expect, it } from 'vitest';
import { minimize } from '../../../../../src/index.js';
import { trustRegion } from '../../../../../src/methods/trust-region.js';
import { conicBfgs } from '../../../../../src/solvers/trust-region/models/conic-bfgs.js';
import { alternatingConicStep, conicDogleg } from '../../../../../src/solvers/trust-region/steps/conic-steps.js';
import { bfgs } from '../../../../../src/solvers/trust-region/models/quasi-newton.js';
import { windowedAverage } from '../../../../../src/solvers/trust-region/references/windowed-average.js';
import { apply, diagonal, dot, entries, expectClose, plus, times } from '../../../../bindings/steps/support.js';
import { cube } from '../../../../problems/index.js';
import { afterSteps, columnsOf, diagonalQuadratic } from '../scripted-run.js';

const quartic = { start: [1, 1], value: ([x, y]) => x ** 4 + y ** 2, gradient: ([x, y]) => [4 * x ** 3, 2 * y] };
const s = [-0.3, -0.2];
const end = plus(quartic.start, 1, s);

const modelAfter = (parameters, problem, step) =>
  afterSteps(conicBfgs(parameters), problem, [step], (model, vectors) => ({
    a: entries(model.horizon),
    b: columnsOf(model, vectors),
  })).seen;

describe('conicBfgs', () => {
  it.each(['step', 'gradient'])('matches the last f, and its slope along the step, with a along the %s', (horizon) => {
    const { a, b } = modelAfter({ horizon }, quartic, s);
    const beta = 1 + dot(a, s);
    const [g, w] = [quartic.gradient(end), times(-1 / beta, s)];
    expect(Math.abs(beta - 1)).toBeGreaterThan(0.01);
    expectClose(quartic.value(end) + dot(g, w) + dot(w, apply(b, w)) / 2, quartic.value(quartic.start), 1e-13);
    expectClose(dot(plus(g, 1, apply(b, w)), s) / beta ** 2, dot(quartic.gradient(quartic.start), s), 1e-13);
    const direction = horizon === 'step' ? s : quartic.gradient(quartic.start);
    expectClose(a, times(a[0] / direction[0], direction), 1e-14);
  });

  it('has the other sign and the plain secant equation as printed', () => {
    const { a, b } = modelAfter({ interpolates: false }, quartic, s);
    expectClose(a, times(-1, modelAfter({}, quartic, s).a), 1e-14);
    expectClose(apply(b, s), plus(quartic.gradient(end), -1, quartic.gradient(quartic.start)), 1e-14);
  });

  it.each([
    ['on a quadratic', diagonalQuadratic([1, 4]), s],
    ['after a step that began uphill', quartic, [0.3, 0.2]],
    ['where rounding hides the decrease', { ...quartic, value: (x) => 1e15 + quartic.value(x) }, s],
  ])('is quadratic %s', (_, problem, step) => {
    expect(modelAfter({}, problem, step).a.map(Math.abs)).toEqual([0, 0]);
  });

  it('rescales, or damps a pair with less than a fifth of the curvature of B', () => {
    const flat = diagonalQuadratic([1, 0.1]);
    expectClose(modelAfter({}, flat, [0, -0.5]).b.flat(), diagonal([0.1, 0.1]).flat(), 1e-14);
    expectClose(modelAfter({ rescale: false }, flat, [0, -0.5]).b.flat(), diagonal([1, 0.2]).flat(), 1e-14);
  });
});

describe.each([alternatingConicStep, conicDogleg])('$name', (step) => {
  const solve = (parts) => minimize(cube.value, cube.start, { gradient: cube.gradient, method: trustRegion(parts) });

  it('works with a nonmonotone reference and another radius rule', () => {
    const result = solve({ model: conicBfgs(), step: step(), reference: windowedAverage() });
    expect(result.status).toBe('converged');
    expectClose(Array.from(result.x), [1, 1], 1e-7);
  });

  it('refuses a quadratic model', () => {
    expect(() => solve({ model: bfgs(), step: step() })).toThrow(`${step.name} needs the model conicBfgs()`);
  });
});
