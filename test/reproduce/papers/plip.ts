import { byrdMarazziNocedal, nearEquilibrium, pricingGame, waechterBiegler } from '../../problems/complementarity.js';
import { tracePlip } from '../plip-trace.js';

export const citation =
  'Bellavia and Morini, "Global convergence enhancement of classical linesearch interior point methods for MCPs"';

const FAILS = Infinity;
const near = (epsilon) => [`ε = ${epsilon}`, pricingGame, nearEquilibrium(epsilon)];

// The start, the problem, its point, the paper's iterations of CLIP and PLIP, and whether ours are held to them.
const RUNS = [
  ['hard', waechterBiegler, waechterBiegler.start, [FAILS, 32], true],
  ['easy', waechterBiegler, waechterBiegler.easyStart, [46, 45], true],
  ['(5.1)', byrdMarazziNocedal, byrdMarazziNocedal.start, [FAILS, 8], true],
  ['ones', pricingGame, pricingGame.start, [FAILS, 237], false],
  [...near(1e-6), [1, 1], true],
  [...near(1e-3), [5, 5], true],
  [...near(1e-2), [8, 8], true],
  [...near(0.1), [19, 14], true],
  [...near(0.3), [21, 34], false],
  [...near(0.5), [21, 39], false],
  [...near(0.8), [FAILS, 42], false],
  [...near(1), [FAILS, 39], false],
];

const format = (counts) => counts.map((count) => (count === FAILS ? 'fails' : count)).join(' / ');

export function tables() {
  const rows = RUNS.map(([label, problem, start, published, isHeld]) => {
    const ours = ['straight', 'bent'].map((path) => tracePlip(problem, start, path).iterations);
    const agrees = ours.every((count, k) => count === published[k] || Math.abs(count - published[k]) <= 1);
    return { cells: [problem.name, label, format(published), format(ours)], holds: isHeld ? agrees : undefined };
  });
  const note =
    'Held within one iteration. Example 3 from ones is chaotic, and its rows from ε = 0.3 are not reproduced by an\n' +
    'independent implementation either, so those are only shown.';
  const title = 'Iterations of CLIP / PLIP, until ‖H‖ ≤ 1e-6·√(m + 2n)';
  return [{ title, note, header: ['Problem', 'Start', 'Paper', 'Dogleg'], rows }];
}
