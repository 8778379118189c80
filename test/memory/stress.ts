/**
 * Runs many small solves and then a huge one, and fails if an answer changes, or memory grows or is not given back.
 *
 *   npm run stress:memory -- [mixed|fits] [solves] [rows of the huge fit]
 *
 * It runs as a bundle, since a loader of TypeScript has memory of its own, and slows every closure by naming it.
 */
import { setTimeout as sleep } from 'node:timers/promises';
import { getHeapCodeStatistics } from 'node:v8';
import { arenaUsage } from '../../bindings/arena.js';
import { minimizeAsync } from '../../src/index.js';
import { FITS, hugeFits, WEIGHTED } from './solves.js';

const [kind = 'mixed', count = 1_000_000, rows = 10_000_000] = process.argv
  .slice(2)
  .map((word) => Number(word) || word);
const SOLVES = { mixed: WEIGHTED, fits: FITS }[kind];
const ROUNDS = 10;
const ABANDONED = 300;
const MIB = 2 ** 20;
/** In MiB. 2 MiB is about 2 bytes a solve. The engine keeps some freed pages resident. */
const ALLOWED_GROWTH = { heap: 2, external: 1, resident: 48 };
/** The arena keeps one idle heap of up to this many MiB. */
const IDLE_HEAP = 32;

const faults = [];

function print(title, usage) {
  const cells = Object.values(usage).map((cell) => (cell.toFixed?.(1) ?? cell).padStart(10));
  console.log(title.padEnd(36) + cells.join(''));
}

/** Buffers are freed some time after the collection that finds them dead. */
async function measure(title) {
  for (let pass = 0; pass < 4; pass++) {
    globalThis.gc();
    await sleep(25);
  }
  const { heapUsed, external, rss } = process.memoryUsage();
  // The engine compiles and drops code all along, as rare paths become warm, so that is counted apart.
  const { code_and_metadata_size: compiled, bytecode_and_metadata_size: bytecode } = getHeapCodeStatistics();
  const usage = {
    heap: (heapUsed - compiled - bytecode) / MIB,
    code: (compiled + bytecode) / MIB,
    external: external / MIB,
    resident: rss / MIB,
    arena: arenaUsage().bytes / MIB,
  };
  print(title, usage);
  if (arenaUsage().blocks > 0) faults.push(`${title}: ${arenaUsage().blocks} blocks are still in use`);
  return usage;
}

/** @param excused - MiB of buffers that may have been added. */
async function expectNoGrowth(title, before, excused = 0) {
  const after = await measure(title);
  for (const [name, allowed] of Object.entries(ALLOWED_GROWTH)) {
    const growth = after[name] - before[name];
    if (growth > allowed + (name === 'heap' ? 0 : excused))
      faults.push(`${title}: ${name} grew by ${growth.toFixed(1)} MiB`);
  }
}

async function smallSolves() {
  const answers = [];
  let settled;
  let changed = 0;
  for (let round = 1, k = 0; round <= ROUNDS; round++) {
    for (; k < (round * count) / ROUNDS; k++) {
      const which = k % SOLVES.length;
      const answer = await SOLVES[which](k);
      if (answer !== (answers[which] ??= answer)) changed++;
    }
    const title = `${k.toLocaleString('en')} small solves`;
    if (settled) await expectNoGrowth(title, settled);
    else settled = await measure(title);
  }
  if (changed > 0) faults.push(`${changed} answers differ from the first of their kind`);
}

async function hugeSolves() {
  const before = await measure('before the huge fits');
  const fits = hugeFits(rows);
  console.log(`peak of resident memory: ${(process.resourceUsage().maxRSS / 1024).toFixed(0)} MiB`);
  const residuals = fits.reduce((sum, fit) => sum + fit.residuals.byteLength / MIB, 0);
  await expectNoGrowth(`results kept (${residuals.toFixed(0)} MiB of residuals)`, before, IDLE_HEAP + residuals);
  const curves = fits.splice(0).map(({ predict, confidenceBand }) => ({ predict, confidenceBand }));
  await expectNoGrowth('only their functions kept', before, IDLE_HEAP);
  for (const { predict, confidenceBand } of curves) {
    if (!(Math.abs(predict(1) - 3) < 1e-3 && confidenceBand(1).upper > predict(1))) faults.push('A huge fit is wrong');
  }
}

/** Nothing ends a run whose callback never answers, so only the collector can give its memory back. */
async function abandonedSolves() {
  const before = await measure('before the abandoned solves');
  const start = new Float64Array(5000).fill(1);
  for (let k = 0; k < ABANDONED; k++) void minimizeAsync(() => new Promise(() => {}), start);
  await expectNoGrowth(`${ABANDONED} async solves abandoned`, before, IDLE_HEAP);
}

print('MiB after collection', ['heap', 'code', 'external', 'resident', 'arena']);
await smallSolves();
await hugeSolves();
await abandonedSolves();
console.log(faults.join('\n') || 'Memory stayed flat, and was given back.');
process.exitCode = faults.length > 0 ? 1 : 0;
