/** From the seeds of the stress run to what it reports of them. */
import { hardKindOfSeed } from './families/hard-kinds.js';
import { drawTrial, examine, watch } from './properties.js';
import { rowOfSeed } from './rows.js';

/** A filter that no seed passes in so many has most likely a mistake in it. */
const LONGEST_SEARCH = 100_000;

function trialOfSeed(seed) {
  const row = rowOfSeed(seed);
  return drawTrial(row, seed, hardKindOfSeed(row, seed));
}

const familyOfSeed = (seed) => hardKindOfSeed(rowOfSeed(seed), seed) ?? trialOfSeed(seed).problem.family;

/** The seeds from `first` on whose row and family match the given patterns, and that are of a hard kind if `hard`. */
export function* seedsFrom(first, { solver, family, hard }) {
  const [rowPattern, familyPattern] = [solver, family].map((pattern) => new RegExp(pattern ?? '', 'i'));
  for (let seed = first, last = first; seed - last < LONGEST_SEARCH; seed++) {
    const row = rowOfSeed(seed);
    if (!rowPattern.test(row.title) || (hard && !hardKindOfSeed(row, seed))) continue;
    if (family && !familyPattern.test(familyOfSeed(seed))) continue;
    yield (last = seed);
  }
  throw new Error(`None of ${LONGEST_SEARCH} seeds passes the filters`);
}

const summaryOf = ({ seed, problem, outcomes, faults, result, isConfirmed = false, milliseconds = 0 }) => ({
  seed,
  family: problem.family,
  isSolvable: problem.solution !== null && !problem.mayFail,
  mayFail: problem.solution !== null && problem.mayFail === true,
  levelsOff: problem.levelsOff,
  solves: outcomes.length,
  ending: result ? `${result.status} after ${result.evaluations?.function} calls | ${result.message}` : 'no result',
  isConfirmed,
  milliseconds,
  faults,
});

export function examineSeeds(seeds, isOnce) {
  function timed(trial) {
    const began = performance.now();
    examine(trial, isOnce);
    trial.milliseconds = performance.now() - began;
  }
  return watch(seeds.map(trialOfSeed), timed).map(summaryOf);
}
