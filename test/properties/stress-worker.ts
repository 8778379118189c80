/** One process of stress.ts. It examines the batches of seeds that it is sent, and answers with what it found. */
import { drawTrial, examine, watch } from './properties.js';
import { rowOfSeed } from './rows.js';

const summaryOf = ({ seed, problem, outcomes, faults, isConfirmed = false }) => ({
  seed,
  family: problem.family,
  isSolvable: problem.solution !== null,
  levelsOff: problem.levelsOff,
  solves: outcomes.length,
  isConfirmed,
  faults,
});

process.on('message', (seeds) => {
  const trials = seeds.map((seed) => drawTrial(rowOfSeed(seed), seed));
  process.send(watch(trials, examine).map(summaryOf));
});
process.send([]);
