// Times the built package against other libraries: npm run bench -- [part of a name]
// A wrong answer fails the run. A missed target is only reported, since times depend on the machine.
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { arch, cpus, platform } from 'node:os';
import { fileURLToPath } from 'node:url';
import { formatDigits, formatTable } from '../scripts/table.js';
import { benchmarks } from './benchmarks.js';
import type { Benchmark } from './harness.js';
import type { Measurement } from './measure.js';
import manifest from './package.json' with { type: 'json' };

const HEADER = ['Benchmark', 'Dogleg ms', 'Digits', 'Peer', 'Peer ms', 'Digits', 'Ratio', 'Target', 'Result'];

const filter = process.argv.slice(2).join(' ');
const chosen = benchmarks.filter(({ name }) => name.toLowerCase().includes(filter.toLowerCase()));
if (chosen.length === 0) {
  console.error(
    `No benchmark has "${filter}" in its name. They are:\n${benchmarks.map(({ name }) => name).join('\n')}`,
  );
  process.exit(2);
}

console.log(`${cpus()[0]?.model}, ${cpus().length} cores, ${platform()} ${arch()}`);
console.log(`Node ${process.versions.node}, V8 ${process.versions.v8}`);
console.log(Object.keys(manifest.devDependencies).map(withVersion).join(', '));

const comparisons = chosen.flatMap(compare);
console.log(`\n${formatTable([HEADER, ...comparisons.map(({ row }) => row)])}\n`);
console.log('Times are medians after warm-up. Digits are the correct ones of the answer.');
for (const { note } of comparisons) if (note) console.log(note);
if (comparisons.some(({ isRight }) => !isRight)) process.exitCode = 1;

/** Runs a benchmark, and returns a row of the table for each of its peers. */
function compare({ name, requiredDigits }: Benchmark): { row: string[]; isRight: boolean; note?: string }[] {
  console.error(`Running ${name}`);
  const [own, ...peers] = measure(name);

  return peers.map(({ name: peer, digits, milliseconds, target, settings }) => {
    const isRight = Math.min(own.digits, digits) >= requiredDigits;
    const ratio = milliseconds / own.milliseconds;
    const speed = target === undefined ? 'no target' : ratio >= target ? 'met' : 'MISSED';
    const row = [
      name,
      ...[formatTime(own.milliseconds), formatDigits(own.digits)],
      ...[peer, formatTime(milliseconds), formatDigits(digits)],
      ...[`${ratio.toFixed(2)}×`, target === undefined ? '' : `${target}×`],
      isRight ? speed : `WRONG: needs ${requiredDigits} digits`,
    ];
    return { row, isRight, note: settings && `${name}: ${peer} ran with ${settings}` };
  });
}

/** A benchmark's contenders share a process of their own, free of the heap and the type feedback that others leave. */
function measure(name: string): Measurement[] {
  const args = [...process.execArgv, fileURLToPath(new URL('measure.ts', import.meta.url)), name];
  return JSON.parse(execFileSync(process.execPath, args, { encoding: 'utf8' }));
}

function formatTime(milliseconds: number): string {
  return milliseconds < 100 ? milliseconds.toPrecision(3) : milliseconds.toFixed(0);
}

function withVersion(name: string): string {
  const { version } = JSON.parse(readFileSync(new URL(`node_modules/${name}/package.json`, import.meta.url), 'utf8'));
  return `${name} ${version}`;
}
