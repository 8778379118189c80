// Problems of the stress run on which one particular safeguard keeps a solver from a false success.
import { expect, test } from 'vitest';
import { hardKindOfSeed } from './families/hard-kinds.js';
import { drawTrial, solve } from './properties.js';
import { rowOfSeed } from './rows.js';

test.each([
  ['a Hessian by differences with far too long a step', 'answer far below the start', [2110732, 2117278, 2122393]],
  ['a valley that bends towards zero', 'huge f at the start', [2100229, 2013147, 2105523, 2412084, 1008984]],
  ['saturated residuals', 'huge f at the start', [2129131, 2129819, 2005022, 2226429, 2309783]],
  ['a jump that differences span', 'jump', [2000895, 2102769, 2104170, 404124318, 404173748]],
  ['waves that look like noise', 'no root, far from 0', [2101873, 2111033]],
  ['a dip that the run has left behind', 'plateau', [2208279, 2302214, 2401093, 2224681, 2302690]],
  ['a dip between the rungs of the probe', 'plateau', [404112715, 404124028, 404157109, 404198458]],
  ['a simplex that cannot leave zero', 'far answer from zero', [1548815]],
  ['a simplex within noise of a bound', 'barriers, undefined beyond', [1035855, 1042038, 1136157]],
])('no fault comes of %s', (_, family, seeds) => {
  for (const seed of seeds) {
    const row = rowOfSeed(seed);
    const trial = drawTrial(row, seed, hardKindOfSeed(row, seed));
    expect(trial.problem.family, `seed ${seed}`).toBe(family);
    solve(trial);
    expect(trial.faults, `seed ${seed}`).toEqual([]);
  }
});
