import { describe, expect, test } from 'vitest';
import { arenaUsage } from '../../../bindings/arena.js';
import { minimize, minimizeAsync } from '../../../src/index.js';
import * as parts from '../../../src/methods.js';
import { expectRefusal } from '../../errors.js';
import { objectiveOf, rosenbrock, wood } from '../../problems/index.js';
import { expectSolution } from '../../solutions.js';

const { trustRegion } = parts;
const banana = objectiveOf(rosenbrock);
const run = (chosen, options) =>
  minimize(banana.value, rosenbrock.start, { gradient: banana.gradient, method: trustRegion(chosen), ...options });

describe.each(['bfgs', 'limitedMemory', 'exactHessian'])('the model %s', (model) => {
  test.each(['steihaugCg', 'exactStep', 'dogleg'])('works with the step %s', (step) => {
    const { value, gradient } = objectiveOf(wood);
    const method = trustRegion({ model: parts[model](), step: parts[step]() });
    expectSolution(minimize(value, [0, 0, 0, 0], { gradient, method }), [1, 1, 1, 1]);
  });
});

test('a model of the user, with products only, works with every step', () => {
  const model = (context) => ({ reset() {}, update() {}, multiply: (v, out) => context.hessianProduct(v, out) });
  for (const step of [undefined, parts.exactStep(), parts.dogleg()]) expectSolution(run({ model, step }), [1, 1]);
});

test('parts are called in the documented order', () => {
  const calls = [];
  const spied = (kind, build) => (context, model) =>
    new Proxy(build(context, model), {
      get: (part, key) =>
        typeof part[key] === 'function' ? (...args) => (calls.push(`${kind}.${key}`), part[key](...args)) : part[key],
    });
  run(
    {
      model: spied('model', parts.bfgs()),
      step: spied('step', parts.steihaugCg()),
      reference: spied('reference', parts.monotone()),
      acceptance: spied('acceptance', () => ({ accepts: () => false })),
      rescue: spied('rescue', () => ({ rescue: ({ step }, out) => (out.setScaled(0.01, step), true) })),
      radius: spied('radius', parts.classicalRadius()),
    },
    { maxIterations: 1 },
  );
  expect(calls.join(' ')).toBe(
    'radius.first model.reset reference.reset step.solve acceptance.accepts rescue.rescue model.update ' +
      'reference.advance radius.next step.solve',
  );
});

test.each([
  [true, [1, 1]],
  [false, [1e6, 1e3]],
])('with scaled: %s, parts see the units %j', (scaled, [fUnit, xUnit]) => {
  const seenWith = (factor, stretch) => {
    let seen;
    const radius = parts.classicalRadius({ firstRadius: ({ value, pointNorm }) => ((seen ??= [value, pointNorm]), 1) });
    const f = (x) => factor * banana.value(x.map((entry) => entry / stretch));
    minimize(f, [-1.2 * stretch, stretch], { method: trustRegion({ radius, scaled }), maxIterations: 0 });
    return seen;
  };
  const [plain, changed] = [seenWith(1, 1), seenWith(1e6, 1e3)];
  expect(changed[0] / plain[0] / fUnit).toBeCloseTo(1, 6);
  expect(changed[1] / plain[1] / xUnit).toBeCloseTo(1, 6);
});

describe('calls that parts make', () => {
  const halving = (context) => ({
    *rescue({ step, reference }, out) {
      out.setScaled(0.5, step);
      return (yield* context.valueAt(out)) < reference;
    },
  });
  const pointsOf = (chosen, callback, options) => {
    const points = [];
    const spy = (x) => (points.push(x.join()), banana[callback](x));
    const { value, gradient } = { ...banana, [callback]: spy };
    minimize(value, rosenbrock.start, { gradient, method: trustRegion(chosen), maxIterations: 15, ...options });
    return points;
  };
  const repeats = (points) => points.length - new Set(points).size;

  test('a rescued point is evaluated once, in a sync and an async run alike', async () => {
    const chosen = { rescue: halving, acceptance: () => ({ accepts: () => false }) };
    expect(repeats(pointsOf(chosen, 'value'))).toBe(0);
    const options = { gradient: banana.gradient, method: trustRegion(chosen), maxIterations: 15 };
    expect(await minimizeAsync(async (x) => banana.value(x), rosenbrock.start, options)).toEqual(run(chosen, options));
  });

  test('a gradient that the acceptance rule asked for is not computed again', () => {
    const acceptance = (context) => {
      const gradient = context.vector();
      return {
        *accepts({ ratio }) {
          return (yield* context.trialGradient(gradient)) && ratio > 0;
        },
      };
    };
    expect(repeats(pointsOf({ acceptance }, 'gradient'))).toBe(0);
  });

  test('a rejected point that is proposed again costs a call only on request', () => {
    const radius = parts.classicalRadius({ firstRadius: 1e6, basis: 'radius' });
    const chosen = { model: parts.bfgs(), radius, scaled: false };
    expect(repeats(pointsOf(chosen, 'value'))).toBe(0);
    expect(repeats(pointsOf({ ...chosen, reevaluate: true }, 'value'))).toBeGreaterThan(3);
  });
});

describe('faulty parts', () => {
  test.each([
    [
      'never accepts or shrinks',
      { acceptance: () => ({ accepts: () => false }), radius: () => ({ first: () => 1, next: () => 1 }) },
    ],
    ['gives a radius of NaN', { radius: () => ({ first: () => NaN, next: () => NaN }) }],
    ['claims that nothing is left to gain', { step: () => ({ solve: () => ({ length: 0, predictedDecrease: 0 }) }) }],
  ])('one that %s stalls the run', (_, chosen) => {
    expect(run(chosen).status).toBe('stalled');
  });

  test('are refused by name', () => {
    expectRefusal(() => trustRegion({ raduis: parts.classicalRadius() }), TypeError, 'nearest known one is "radius"');
    expectRefusal(() => trustRegion({ model: {} }), TypeError, 'model of trustRegion must be a function');
    expectRefusal(() => run({ radius: parts.monotone() }), TypeError, 'must build an object with a function "first"');
    expectRefusal(() => run({ model: parts.bfgs }), TypeError, 'bfgs');
    expectRefusal(() => run({ step: () => ({ solve() {} }) }), TypeError, 'must return a report');
    expect(arenaUsage().blocks).toBe(0);
  });

  test('cannot use an array as a vector, or a vector after its run', () => {
    const firstRadius = ({ gradient }) => gradient.dot(new Float64Array(2));
    expectRefusal(() => run({ radius: parts.classicalRadius({ firstRadius }) }), TypeError, 'a vector of the same run');
    let kept;
    run({ reference: (context) => ((kept = context.gradient), parts.monotone()(context)) });
    expectRefusal(() => kept.norm(), TypeError, 'a run that has ended');
    expect(arenaUsage().blocks).toBe(0);
  });
});
