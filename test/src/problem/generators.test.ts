/** A sync run pays for no generator where derivatives are supplied, and for one per Jacobian where they are not. */
import { describe, expect, onTestFinished, test } from 'vitest';
import { wholeBinary } from '../../../bindings/instance.js';
import { readSetting } from '../../../src/api/front-door.js';
import { openVectorProblem, readMinimization } from '../../../src/api/problems.js';
import { readObservations } from '../../../src/fit/data.js';
import { formulaModel } from '../../../src/fit/formula-model.js';
import { readLoss } from '../../../src/problem/loss.js';
import { Objective } from '../../../src/problem/objective.js';
import { ParameterMap } from '../../../src/problem/parameter-map.js';
import { Residuals } from '../../../src/problem/residuals.js';
import { withLoss } from '../../../src/problem/robust.js';
import { runSync } from '../../../src/run/task.js';

const GENERATOR = Object.getPrototypeOf(function* () {}).prototype;

function openSetting() {
  const setting = readSetting('minimize', false, { a: 1, b: 2, c: 3 }, {}, wholeBinary);
  onTestFinished(() => setting.workspace.release());
  return setting;
}

/** Evaluates and differentiates a new point, and gives the number of generators that this ran. */
function countGenerators(evaluator, more = () => {}) {
  runSync(evaluator.begin());
  more();
  evaluator.trial.x.values.set(evaluator.current.x.values.map((x) => 1.5 * x));
  const { next } = GENERATOR;
  const started = new Set();
  GENERATOR.next = function (value) {
    started.add(this);
    return next.call(this, value);
  };
  let results;
  try {
    results = [evaluator.evaluateNow(evaluator.trial), evaluator.differentiateNow(evaluator.trial)];
    evaluator.acceptTrial();
    results.push(more() ?? true);
  } finally {
    GENERATOR.next = next;
  }
  expect(results).toEqual([undefined, true, true]);
  return started.size;
}

describe('a scalar function', () => {
  const f = ({ a, b, c }) => a * a + b * b + c * c;
  const gradient = ({ a, b, c }) => [2 * a, 2 * b, 2 * c];
  const open = (input, options) => {
    const setting = openSetting();
    return new Objective(setting, readMinimization(setting, input, options).problem);
  };

  test.each([
    ['a formula', 'a^4 + b^2 + a * c^2', {}],
    ['a gradient and a Hessian', f, { gradient, hessian: () => [2, 0, 0, 0, 2, 0, 0, 0, 2] }],
  ])('with %s runs none', (_, input, options) => {
    const evaluator = open(input, options);
    expect(countGenerators(evaluator, () => evaluator.curvature.updateMatrixNow())).toBe(0);
  });

  test.each([
    ['given', { gradient, hessianProduct: (x, v) => gradient(v) }],
    ['from differences of the gradient', { gradient }],
  ])('with products that are %s runs none', (_, options) => {
    const evaluator = open(f, options);
    const out = evaluator.workspace.vector(3);
    expect(countGenerators(evaluator, () => evaluator.curvature.multiplyNow(evaluator.current.x, out))).toBe(0);
  });

  test('by differences runs one', () => {
    expect(countGenerators(open(f, {}))).toBe(1);
  });
});

describe.each([undefined, 'huber'])('residuals under the loss %s', (loss) => {
  const F = ({ a, b, c }) => [a, b, c];
  test.each([
    ['formulas', 0, ['a * b', 'b * c', 'c'], {}],
    ['a Jacobian', 0, F, { jacobian: () => [1, 0, 0, 0, 1, 0, 0, 0, 1] }],
    ['products', 0, F, { jacobianProduct: (x, v) => F(v), jacobianTransposeProduct: (x, u) => u }],
    ['differences', 1, F, {}],
  ])('with %s run %i', (_, expected, input, options) => {
    const setting = openSetting();
    const problem = runSync(openVectorProblem(setting, { name: 'F', input, options, seeksRoot: false }));
    expect(countGenerators(new Residuals(setting, withLoss(setting.workspace, problem, readLoss({ loss }))))).toBe(
      expected,
    );
  });
});

test('the formula of a fit with a fixed parameter runs none', () => {
  const map = new ParameterMap(openSetting(), [0, 2]);
  const observations = readObservations({ x: [1, 2, 3], y: [3, 2, 1] });
  const model = formulaModel('a * exp(-b * x) + c', map.whole.variables, map.free, observations.x);
  expect(countGenerators(new Residuals(map.setting, model.open(map, observations)))).toBe(0);
});
