import * as dogleg from 'dogleg';
import * as linalg from 'dogleg/linalg';
import * as methods from 'dogleg/methods';
import * as models from 'dogleg/models';
import { describe, expect, test } from 'vitest';
import release from './release.json' with { type: 'json' };
import { callFactory, entriesOf, namesOf, parametersWith, requiredNamesOf, wordsOf } from './samples.js';

const MODULES = { dogleg, 'dogleg/methods': methods, 'dogleg/linalg': linalg, 'dogleg/models': models };

const matrix = [
  [2, 1],
  [1, 3],
];
const pattern = { rows: 2, columns: 2, rowPointers: [0, 1, 2], columnIndices: [0, 1] };
const identity = () => [
  [1, 0],
  [0, 1],
];
const bowl = ([a, b]) => ((a - 1) ** 2 + (b - 2) ** 2) / 2;
const offsets = ([a, b]) => [a - 1, b - 2];
const products = { jacobianProduct: (x, v) => [...v], jacobianTransposeProduct: (x, u) => [...u] };

/** The arguments before the options, for each function that is no factory. */
const ARGUMENTS = {
  minimize: [bowl, [3, 3]],
  leastSquares: [offsets, [3, 3]],
  findRoot: [offsets, [3, 3]],
  solveComplementarity: [offsets, [3, 3]],
  curveFit: ['a * x + b', { x: [0, 1, 2, 3], y: [1, 3.1, 4.9, 7] }, { a: 1, b: 1 }],
  minimizeScalar: [(x) => (x - 1) ** 2, [0, 3]],
  findScalarRoot: [(x) => x - 1, [0, 3]],
  nnls: [matrix, [1, 2]],
  inverseSingularValues: [
    [
      identity(),
      [
        [0, 1],
        [0, 0],
      ],
    ],
    [4, 1],
    [1, 1],
  ],
  checkDerivatives: [bowl, [3, 3]],
  progressTable: [],
  formula: ['a + b'],
  cholesky: [matrix],
  lu: [matrix],
  qr: [matrix],
  svd: [matrix],
  symmetricEigen: [matrix],
  multiply: [matrix, matrix],
  solve: [matrix, matrix],
  trustRegionStep: [matrix, [1, 1], 1],
};

const METHODS = {
  minimize: methods.tron,
  leastSquares: methods.levenbergMarquardt,
  findRoot: methods.newtonDogleg,
  solveComplementarity: methods.plip,
  curveFit: methods.levenbergMarquardt,
  nnls: methods.lawsonHanson,
  inverseSingularValues: methods.svdNewton,
};

/** A valid value for each option that is not a word. */
const VALUES = {
  ...products,
  absoluteSigma: true,
  constant: [
    [0, 0],
    [0, 0],
  ],
  constraints: [{ matrix: [1, 1], upper: 2 }],
  every: 2,
  fixed: ['b'],
  gradient: offsets,
  hessian: identity,
  hessianPattern: pattern,
  hessianProduct: (x, v) => [...v],
  jacobian: identity,
  jacobianPattern: pattern,
  log: () => {},
  lossScale: 2,
  lower: -10,
  maxEvaluations: 10_000,
  maxIterations: 1000,
  onIteration: () => {},
  pairs: 1,
  pivoting: true,
  residualCount: 2,
  signal: new AbortController().signal,
  timeLimit: 100_000,
  tolerance: 1e-6,
  upper: 10,
};

/** The options that another one is not valid without. */
const COMPANIONS = {
  hessian: { gradient: offsets },
  hessianProduct: { gradient: offsets },
  hessianPattern: { gradient: offsets },
  jacobianProduct: products,
  jacobianTransposeProduct: products,
  lossScale: { loss: 'huber' },
};

/** The arguments of a call of the function that sets the option to the value. */
function argumentsWith(name, option, value) {
  const options = { ...COMPANIONS[option], [option]: value };
  if (option === 'pairs') return [([v, s, z]) => [2 * (v - 2) + z, 1 - v - s], [0, 1, 1], options];
  if (name !== 'checkDerivatives') return [...ARGUMENTS[name], options];
  if (option.startsWith('jacobian') || option === 'residualCount')
    return [offsets, [3, 3], option.endsWith('Product') ? options : { jacobian: identity, ...options }];
  return [bowl, [3, 3], { gradient: offsets, ...options }];
}

function expectFields(result, list) {
  expect(requiredNamesOf(list).filter((field) => result[field] === undefined)).toEqual([]);
  for (const [field, type] of entriesOf(list).map((entry) => entry.split(':')))
    if (type && result[field] !== undefined) expect(typeof result[field], field).toBe(type);
}

describe.each(Object.keys(release))('%s', (entry) => {
  const module = MODULES[entry];
  const functions = Object.entries(release[entry]).filter(([, { kind }]) => kind === 'value');

  test.each(functions)('%s takes its released options and gives its released fields', async (name, frozen) => {
    expect(module[name]).toBeTypeOf('function');
    const syncName = name.replace(/Async$/, '');
    const plain = name === 'checkDerivatives' ? argumentsWith(name, 'gradient', offsets) : ARGUMENTS[syncName];
    expectFields(plain ? await module[name](...plain) : callFactory(module, name), frozen.result);

    for (const option of namesOf(frozen.options)) {
      if (frozen.accepts) {
        for (const sample of entriesOf(frozen.accepts[option]))
          expect(
            () => callFactory(module, name, parametersWith(name, option, sample)),
            `${option}: ${sample}`,
          ).not.toThrow();
        continue;
      }
      const words = wordsOf(frozen.options, option);
      for (const value of words.length > 0 ? words : [option === 'method' ? METHODS[syncName]() : VALUES[option]]) {
        expect(value, `the sample of ${option}`).toBeDefined();
        const result = await module[name](...argumentsWith(syncName, option, value));
        expectFields(result, frozen.result);
        if ('success' in result) expect(result.status, option).toBe('converged');
      }
    }
  });
});

describe('the objects that the library hands out have their released members', () => {
  const expectMembers = (object, type, entry = 'dogleg') => expectFields(object, release[entry][type].members);

  test('the states of an iteration and the counts of evaluations', () => {
    const states = [];
    const onIteration = (state) => void states.push(state);
    expectMembers(dogleg.minimize(...ARGUMENTS.minimize, { onIteration }).evaluations, 'Evaluations');
    expectMembers(states[0], 'IterationState');
    dogleg.minimizeScalar(...ARGUMENTS.minimizeScalar, { onIteration });
    expectMembers(states.at(-1), 'ScalarState');
  });

  test('the figures of constraints and of a loss', () => {
    const result = dogleg.minimize(...ARGUMENTS.minimize, { constraints: [{ value: ([a, b]) => a * b, equals: 1 }] });
    expectMembers(result, 'ConstraintFigures');
    expect(result.evaluations.constraint).toBeGreaterThan(0);
    expect(result.evaluations.constraintJacobian).toBeTypeOf('number');
    for (const name of ['leastSquares', 'curveFit'])
      expect(dogleg[name](...ARGUMENTS[name], { loss: 'huber' }).totalLoss).toBeTypeOf('number');
  });

  test('the diagnostics', () => {
    const method = methods.strscne({ spectrum: 'always' });
    const { diagnostics } = dogleg.findRoot(([a]) => [a * a + 1], [3], { method });
    expect(Object.keys(diagnostics)).toEqual(expect.arrayContaining(namesOf(release.dogleg.RootDiagnostics.members)));
    expectMembers(diagnostics.history[0], 'RootIteration');
    expectMembers(dogleg.nnls(matrix, [1, 2], { method: methods.regularizedNewton() }).diagnostics, 'NnlsDiagnostics');
    expectMembers(dogleg.checkDerivatives(bowl, [3, 3], { gradient: offsets }).gradient, 'WorstEntry');
  });

  test('what a part is given', () => {
    let trials = 0;
    const radius = (context, model) => ({
      first: () => 1,
      next(trial) {
        expectMembers(context, 'Context', 'dogleg/methods');
        expectMembers(context.gradient, 'Vector', 'dogleg/methods');
        expectMembers(model, 'Model', 'dogleg/methods');
        expectMembers(trial, 'Trial', 'dogleg/methods');
        trials++;
        return trial.accepted ? 2 * trial.radius : trial.length / 2;
      },
    });
    dogleg.minimize(...ARGUMENTS.minimize, { method: methods.trustRegion({ radius }) });
    expect(trials).toBeGreaterThan(0);
  });
});
