import { strscne } from '../../../src/methods/strscne.js';
import { hs118, kojimaShindo, sixeq2a, threeq4a, threeq8, twoeq2, twoeq8 } from '../../problems/chemical.js';
import { countRootRun, formatCounts } from '../root-counts.js';

export const citation =
  'Bellavia, Macconi and Morini, "STRSCNE: A Scaled Trust-Region Solver for Constrained Nonlinear Equations"';

const paper = (ours, published) => Math.abs(ours - published) <= 1;
const reference = (ours, _, independent) => Math.abs(ours - independent) <= 1;
const within40 = (ours) => ours <= 40;
const solved = (ours) => ours < Infinity;

// The problem, the paper's iterations and evaluations, the reference's, and what our iterations are held to.
const UNIT_RADIUS = [
  [threeq8, [6, 7], [6, 7], paper],
  [threeq4a, [5, 6], [5, 6], paper],
  [sixeq2a, [4, 5], [4, 5], paper],
  [twoeq8, [5, 6], [5, 6], paper],
  [twoeq2, [8, 9], [6, 7], reference],
  [kojimaShindo(1), [14, 15], [10, 12], reference],
  [kojimaShindo(10), [14, 15], [11, 12], reference],
  [kojimaShindo(100), [14, 15], [28, 29], within40],
  [hs118(1), [55, 56], [249, 250], solved],
  [hs118(10), [55, 56], [411, 412], solved],
  [hs118(100), [55, 56], [25, 26], solved],
];
const GRADIENT_RADIUS = [
  [kojimaShindo(1), [38, 42], [35, 39], within40],
  [hs118(1), [14, 15], [21, 22], solved],
  [hs118(10), [14, 15], [17, 18], solved],
  [hs118(100), [14, 15], [89, 90], solved],
];

function table(title, entries, firstRadius) {
  const method = strscne({ scaled: false, boundedNewton: false, memory: 0, firstRadius });
  const rows = entries.map(([problem, published, independent, agrees]) => {
    const ours = countRootRun(problem, method, 1e-8);
    return {
      cells: [problem.name, ...[published, independent, ours].map(formatCounts), agrees.name],
      holds: agrees(ours?.[0] ?? Infinity, published[0], independent[0]),
    };
  });
  return {
    title: `${title}: iterations / evaluations, until ‖F‖ ≤ 1e-8`,
    note:
      'The paper gives means over its successful starts, which it does not list. Rows where it had one, or whose mean\n' +
      'is ours, are held within one iteration of it. The reference is an independent implementation from our starts.',
    header: ['Problem', 'Paper', 'Reference', 'Dogleg', 'Held to'],
    rows,
  };
}

export function tables() {
  return [table('Δ₀ = 1', UNIT_RADIUS, 1), table('Δ₀ = ‖ĝ₀‖', GRADIENT_RADIUS, 'gradient')];
}
