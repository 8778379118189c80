import { plip } from '../../src/methods/plip.js';
import { solveComplementarity } from '../../src/api/solve-complementarity.js';
import { jacobianOf, normOfH } from '../problems/complementarity.js';

/** Runs the published form for at most 300 steps, until ‖H‖ ≤ 1e-6·√(m + 2n). Gives each iterate with its ‖H‖. */
export function tracePlip(problem, start, path) {
  const { F, pairs } = problem;
  const steps = [];
  const isSolved = () => steps.at(-1)?.norm <= 1e-6 * Math.sqrt(start.length);
  solveComplementarity(F, start, {
    pairs,
    jacobian: jacobianOf(F),
    method: plip({ path, scaled: false, crossover: 1e-6, patience: 301 }),
    maxIterations: 300,
    onIteration({ x }) {
      steps.push({ x, norm: normOfH(problem, x) });
      return isSolved() ? 'stop' : undefined;
    },
  });
  return { steps, iterations: isSolved() ? steps.length : Infinity };
}
