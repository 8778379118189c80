// Times the built package against other libraries.
// A wrong answer fails the run. A missed target is only reported, since times depend on the machine.
import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { formatDigits, formatTable } from '../../scripts/table.js';
import { announce, readCommand } from '../methods/command.js';
import manifest from '../package.json' with { type: 'json' };
import { benchmarks } from './benchmarks.js';
import { chart, type Race } from './chart.js';
import { pathOf } from './external.js';
import type { Benchmark } from './harness.js';
import type { Measurement } from './measure.js';

const USAGE = `Usage: npm run bench -- [part of a name] [option…]

  --alone     Dogleg's time, without peers
  --growth    Dogleg's time at the size and at ten times the size
  --chart     also draws docs/speed.svg`;

const { parts, flags, refuse } = readCommand(USAGE, ['alone', 'growth', 'chart']);
const filter = parts.join(' ').toLowerCase();
const chosen = benchmarks.filter(({ name }) => name.toLowerCase().includes(filter));
if (chosen.length === 0) refuse(`No name has "${filter}" in it:\n${benchmarks.map(({ name }) => name).join('\n')}`);

announce();
console.log(Object.keys(manifest.devDependencies).map(withVersion).join(', '));
if (flags.growth) showGrowth();
else if (flags.alone) showAlone();
else showRaces();

function showRaces(): void {
  const races = chosen.flatMap((benchmark): Race[] => {
    const [own, ...peers] = measure('race', benchmark);
    return peers.map((peer) => ({ benchmark, own, peer }));
  });
  const header = ['Benchmark', 'Dogleg ms', 'Digits', 'Peer', 'Peer ms', 'Digits', 'Ratio', 'Target', 'Result'];
  show(header, races.map(rowOf));
  console.log('Times are medians after warm-up. Digits are the correct ones of the answer.');
  for (const { benchmark, peer } of races) {
    if (peer.settings) console.log(`${benchmark.name}: ${peer.name} ran with ${peer.settings}`);
  }
  if (flags.chart) writeFileSync(pathOf('../../docs/speed.svg'), chart(races));
}

function showAlone(): void {
  const rows = chosen.map((benchmark) => [benchmark.name, ...figuresOf(measure('alone', benchmark)[0])]);
  show(['Benchmark', 'Dogleg ms', 'Digits'], rows);
}

function showGrowth(): void {
  const rows = chosen
    .filter(({ order }) => order)
    .map((benchmark) => {
      const [plain, large] = measure('growth', benchmark).map(({ milliseconds = NaN }) => milliseconds);
      const factors = [large / plain, 10 ** Number(benchmark.order)].map((factor) => `${factor.toFixed(0)}×`);
      return [benchmark.name, formatTime(plain), formatTime(large), ...factors];
    });
  show(['Benchmark', 'ms', 'At ten times the size', 'Growth', 'Of the work'], rows);
}

function rowOf(race: Race): string[] {
  const { benchmark, own, peer } = race;
  const { target, milliseconds } = peer;
  const ratio = milliseconds === undefined ? '' : `${(milliseconds / Number(own.milliseconds)).toFixed(2)}×`;
  const goal = typeof target === 'object' ? `${target.extraMilliseconds} ms more` : target ? `${target}×` : '';
  return [benchmark.name, ...figuresOf(own), peer.name, ...figuresOf(peer), ratio, goal, verdictOn(race)];
}

function verdictOn({ benchmark, own, peer: { target, milliseconds, digits } }: Race): string {
  const { requiredDigits, comparedDigits = requiredDigits } = benchmark;
  if (Number(own.digits) < requiredDigits) return `WRONG: needs ${requiredDigits} digits`;
  if (milliseconds === undefined) return 'peer missing';
  if (Number(own.digits) < Math.min(digits ?? 0, comparedDigits)) return 'LESS ACCURATE';
  if (target === undefined) return '';
  const allowed = typeof target === 'object' ? milliseconds + target.extraMilliseconds : milliseconds / target;
  return Number(own.milliseconds) <= allowed ? 'met' : 'MISSED';
}

/** A benchmark's contenders share a process of their own, free of the heap and the type feedback that others leave. */
function measure(mode: string, { name, requiredDigits }: Benchmark): Measurement[] {
  console.error(`Running ${name}`);
  const args = [...process.execArgv, pathOf('measure.ts'), mode, name];
  const measurements: Measurement[] = JSON.parse(execFileSync(process.execPath, args, { encoding: 'utf8' }));
  if (Number(measurements[0].digits) < requiredDigits) process.exitCode = 1;
  return measurements;
}

function show(header: string[], rows: string[][]): void {
  console.log(`\n${formatTable([header, ...rows])}\n`);
}

function figuresOf({ milliseconds, digits }: Measurement): string[] {
  return [milliseconds ? formatTime(milliseconds) : '', typeof digits === 'number' ? formatDigits(digits) : ''];
}

function formatTime(milliseconds: number): string {
  return milliseconds < 100 ? milliseconds.toPrecision(3) : milliseconds.toFixed(0);
}

function withVersion(name: string): string {
  const { version } = JSON.parse(readFileSync(pathOf(`../node_modules/${name}/package.json`), 'utf8'));
  return `${name} ${version}`;
}
