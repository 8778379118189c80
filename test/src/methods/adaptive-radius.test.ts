import { describe, expect, test } from 'vitest';
import { minimize } from '../../../src/index.js';
import { adaptiveRadius } from '../../../src/methods/adaptive-radius.js';
import { edensch, objectiveOf, rosenbrock } from '../../problems/index.js';
import { countRun, gradientBelow } from '../../reproduce/counts.js';
import { expectSolution } from '../../solutions.js';
import { testFairSet } from './solves.js';

const PUBLISHED = { scaled: false, concave: 'skip' };

describe('on ½c‖x‖² from (100, 0)', () => {
  function steps(c, parameters, stop = gradientBelow(1e-6 * Math.SQRT2)) {
    const bowl = {
      value: ([x, y]) => (c * (x * x + y * y)) / 2,
      gradient: ([x, y]) => [c * x, c * y],
      start: [100, 0],
    };
    const { stopped, iterations } = countRun(bowl, adaptiveRadius(parameters), stop);
    expect(stopped).toBe(true);
    return iterations;
  }

  test('the published rule depends on c, and the classical one hardly does', () => {
    expect([1, 1e-3].map((c) => steps(c, PUBLISHED))).toEqual([1, 501]);
    expect([1, 1e-3].map((c) => steps(c, { ...PUBLISHED, rule: 'classical' }))).toEqual([4, 5]);
  });

  test('the default does not', () => {
    expect([1e9, 1, 1e-9].map((c) => steps(c, {}, ({ x }) => Math.abs(x[0]) < 1e-6))).toEqual([2, 2, 2]);
  });
});

test.each([{ weight: 0.85 }, { rule: 'classical' }, { rule: 'modelMinimum' }])('%o solves Rosenbrock', (variant) => {
  const { value, gradient, start } = objectiveOf(rosenbrock);
  for (const form of [{}, PUBLISHED]) {
    expectSolution(minimize(value, start, { gradient, method: adaptiveRadius({ ...form, ...variant }) }), [1, 1]);
  }
});

test('memory grows in proportion to n', () => {
  const [small, large] = [2000, 20000].map((n) => {
    const { value, gradient, start } = edensch(n);
    let workspace, bytes;
    const method = adaptiveRadius({ firstRadius: (context) => ((workspace = context.gradient.workspace), 1) });
    const onIteration = () => void (bytes = workspace.block.end - workspace.block.start);
    expect(minimize(value, start, { gradient, onIteration, method }).status).toBe('converged');
    return bytes / n;
  });
  expect(large).toBeLessThanOrEqual(small);
  expect(large).toBeLessThan(8 * 100);
});

test('a parameter that the chosen rule does not have is refused', () => {
  expect(() => adaptiveRadius({ rule: 'classical', memory: 3 })).toThrow('memory of adaptiveRadius');
  expect(() => adaptiveRadius({ rule: 'modelMinimum', growth: 3 })).toThrow('growth of adaptiveRadius');
});

describe('the defaults', () => {
  for (const derivatives of [['gradient'], []]) testFairSet(adaptiveRadius(), derivatives);
});
