// All properties on random problems, one for each seed. The run fails on any fault. USAGE lists its arguments.
import { fork } from 'node:child_process';
import { randomInt } from 'node:crypto';
import { once } from 'node:events';
import { availableParallelism } from 'node:os';
import { parseArgs } from 'node:util';
import { list } from './algebra.js';
import { examineSeeds, seedsFrom } from './seeds.js';
import { createTally } from './tally.js';

const USAGE = `Usage: npm run stress -- [count [seed]] [options]
  count             The number of problems, by default 100000
  seed              The first seed, by default a fresh one. "1 <seed>" repeats one problem
  --solver <regex>  Only the rows whose title matches, as in "findRoot, default, derivatives: none"
  --family <regex>  Only the families whose name matches
  --hard            Only the hard kinds
  --once            Solves each problem once, without limits that strike it and without other units
  --unsolved        Lists each solvable problem that was not solved, with its status and message
  --jobs <number>   The number of processes, by default one per core`;

/** So many problems share a watchdog, and take a small part of its time. */
const BATCH = 20;
const DEFAULT_COUNT = 100_000;

function readArguments() {
  const [text, flag] = [{ type: 'string' }, { type: 'boolean' }];
  const options = { solver: text, family: text, jobs: text, hard: flag, once: flag, unsolved: flag, help: flag };
  try {
    const { values, positionals } = parseArgs({ options, allowPositionals: true });
    if (values.help) {
      console.log(USAGE);
      process.exit(0);
    }
    const [count = DEFAULT_COUNT, firstSeed = randomInt(2 ** 30)] = positionals.map(Number);
    const jobs = Number(values.jobs ?? availableParallelism());
    if (![count - 1, firstSeed, jobs - 1].every((number) => Number.isSafeInteger(number) && number >= 0)) {
      throw new Error('The count, the seed and the jobs must be whole numbers, and only the seed may be 0');
    }
    return { ...values, count, firstSeed, jobs: Math.min(jobs, Math.ceil(count / BATCH)) };
  } catch (error) {
    console.error(`${error.message}\n\n${USAGE}`);
    return process.exit(2);
  }
}

const settings = readArguments();
const { count, firstSeed, jobs } = settings;
const tally = createTally(settings.unsolved);
const source = seedsFrom(firstSeed, settings);
let handedOut = 0;

function nextSeeds() {
  const seeds = list(Math.min(BATCH, count - handedOut), () => source.next().value);
  handedOut += seeds.length;
  return seeds;
}

/** Keeps a process busy until the seeds run out. */
function employ() {
  const worker = fork(new URL('stress-worker.js', import.meta.url));
  worker.on('message', (trials) => {
    trials.forEach(tally.record);
    const seeds = nextSeeds();
    if (seeds.length > 0) worker.send({ seeds, isOnce: settings.once });
    else worker.disconnect();
  });
  return once(worker, 'exit');
}

console.log(`npm run stress -- ${count} ${firstSeed}`);
if (jobs > 1) await Promise.all(list(jobs, employ));
else while (handedOut < count) examineSeeds(nextSeeds(), settings.once).forEach(tally.record);
if (tally.total.problems !== count) throw new Error('A worker ended before its work was done');

tally.print();
console.log(`${count} problems from seed ${firstSeed} on, in ${(performance.now() / 1000).toFixed(0)} s`);
process.exitCode = tally.total.faults > 0 ? 1 : 0;
