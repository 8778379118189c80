/** Runs nonmonotonePenalty as its paper does: with derivatives, without bounds, and to the stop of step 2. */
import { minimize } from '../../src/index.js';
import { tracedPenalty } from '../../src/methods/nonmonotone-penalty.js';

export const PUBLISHED = { scaled: false, penaltyRule: 'published', basis: 'radius', correction: false };

/** The Jacobian by a central rule of order 8, which is exact for the polynomials that most of the problems are. */
function derivativeOf(value) {
  const [step, weights] = [1 / 64, [4 / 5, -1 / 5, 4 / 105, -1 / 280]];
  return (x) => {
    const at = (j, move) => [value(x.map((entry, k) => (k === j ? entry + move : entry)))].flat();
    const slope = (i, j) =>
      weights.reduce((sum, weight, k) => sum + weight * (at(j, (k + 1) * step)[i] - at(j, -(k + 1) * step)[i]), 0);
    return at(0, 0).map((_, i) => Array.from(x, (_, j) => slope(i, j) / step));
  };
}

/** Gives the `trials` before the stop, the paper's counts F and G, and the state at the `end`. */
export function runAsPublished({ value, start, constraints }, parameters = {}) {
  const trials = [];
  const signal = { aborted: false };
  const gradient = derivativeOf(value);
  let end;
  const method = tracedPenalty({ ...PUBLISHED, ...parameters }, ({ model, reference, ratio }) => {
    const { problem, penalty, predictedDecrease, solution } = model;
    const { current, trial, probe, monitor } = problem.objective;
    model.lagrangianGradient(current, probe.gradient);
    const isStationary = probe.gradient.maxNorm() <= 1e-8 || predictedDecrease <= 1e-10;
    signal.aborted ||= model.violation() <= 1e-8 && isStationary;
    const multipliers = [...solution.multipliers.values];
    end = { value: current.value, penalty, multipliers };
    if (signal.aborted) return;
    const merits = { from: model.merit(), to: model.merit(trial) };
    trials.push({ iteration: monitor.iterations, x: [...trial.x.values], ...merits, reference, ratio });
  });
  const result = minimize(value, start, {
    gradient: (x) => gradient(x)[0],
    constraints: constraints.map((item) => (item.value ? { ...item, jacobian: derivativeOf(item.value) } : item)),
    method,
    signal,
    tolerance: 0,
    maxIterations: 500,
  });
  const accepted = trials.filter(({ ratio }) => ratio >= 0.1).length;
  const isSolved = signal.aborted || result.success;
  return { trials, values: trials.length + 1, gradients: accepted + 1, isSolved, end };
}
