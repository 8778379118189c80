import { expect, test } from 'vitest';
import { findRoot } from '../../../../src/index.js';
import { ImportanceEntrySampler, UniformEntrySampler } from '../../../../src/solvers/randomized/entry-samplers.js';
import { Sample } from '../../../../src/solvers/randomized/sample.js';
import { NO_PROGRESS } from '../../../../src/run/outcome.js';
import { Random } from '../../../../src/run/random.js';
import { optional } from '../../../../src/run/task.js';
import { integralEquation } from '../../../problems/sampled.js';

const N = 1000;
const importance = (sample) =>
  new ImportanceEntrySampler(sample, new Random(1), { accuracy: 1, failureProbability: 0.4, scaled: false });
const uniform = (sample) => new UniformEntrySampler(sample, new Random(1), 0.1, undefined);

/** Gives `measure(J̃, evaluator)` for a sample of each size, of the integral equation at 0. */
function measureSamples(samplerOf, sizes, measure) {
  const measured = [];
  const create = (evaluator) => ({
    isExhaustive: true,
    *descend() {
      const sample = new Sample(evaluator);
      const sampler = samplerOf(sample);
      sampler.size(1);
      for (const size of sizes) {
        yield* optional(sampler.draw(size));
        measured.push(measure(sample.matrix, evaluator));
      }
      return NO_PROGRESS;
    },
  });
  const { residuals, jacobian } = integralEquation(N);
  findRoot(residuals, new Float64Array(N), { jacobian, method: { name: 'probe', solves: { findRoot: true }, create } });
  return measured;
}

function offDiagonalSum(matrix, { workspace }) {
  const diagonal = workspace.vector(N);
  matrix.diagonal(diagonal);
  const sum = ({ values }) => values.reduce((total, entry) => total + entry);
  return sum(matrix.entries) - sum(diagonal);
}

/** ‖J̃ − J‖₂ by the power method. */
function error(matrix, evaluator) {
  const [v, u, exact] = [0, 1, 2].map(() => evaluator.workspace.vector(N));
  v.values.forEach((_, j) => (v.values[j] = Math.sin(j * j)));
  for (let i = 0; i < 60; i++) {
    v.setScaled(1 / v.norm(), v);
    matrix.multiply(v, u);
    evaluator.multiply(v, exact);
    u.addScaled(-1, exact);
    matrix.multiplyTransposed(u, v);
    evaluator.multiplyTransposed(u, exact);
    v.addScaled(-1, exact);
  }
  return u.norm();
}

test.each([
  ['importance', importance, 11235],
  ['uniform', uniform, 99000],
])(
  '%s samples are unbiased',
  (_, samplerOf, size) => {
    const sums = measureSamples(samplerOf, Array(10).fill(size), offDiagonalSum);
    expect(Math.max(...sums.map((sum) => Math.abs(sum / 287.21219 - 1)))).toBeLessThan(0.02);
  },
  30_000,
);

test('the error of an importance sample falls as the root of its size', () => {
  const [coarse, fine] = measureSamples(importance, [11235, 39000], error);
  expect(Math.abs(coarse / 0.2 - 1)).toBeLessThan(0.1);
  expect(Math.abs(fine / 0.1 - 1)).toBeLessThan(0.1);
}, 30_000);
