// measure.ts <race | growth | alone> <benchmark>: prints a Measurement of each contender as JSON, Dogleg's first.
import { benchmarks } from './benchmarks.js';
import { type Contender, medianTimes, type Peer } from './harness.js';

/** A peer that is not installed has no time. */
export interface Measurement extends Pick<Contender, 'name' | 'settings'>, Pick<Peer, 'target'> {
  readonly digits?: number | null;
  readonly milliseconds?: number;
}

const GROWTH = 10;
/** The large problem is repeated for this long, or solved once. */
const GROWTH_MS = 2000;

const [mode, wanted] = process.argv.slice(2);
const benchmark = benchmarks.find(({ name }) => name === wanted);
if (!benchmark) throw new RangeError(`There is no benchmark "${wanted}".`);

const all: Peer[] = [benchmark.dogleg(1), ...(mode === 'race' ? await Promise.all(benchmark.peers()) : [])];
const present = all.filter((peer) => 'sample' in peer);
const times = await medianTimes(present);
const measurements: Measurement[] = [];
for (const peer of all) {
  const figures = 'sample' in peer && { digits: await peer.digits(), milliseconds: times[present.indexOf(peer)] };
  measurements.push({ ...peer, ...figures });
}
if (mode === 'growth') {
  measurements.push({ name: 'large', milliseconds: await benchmark.dogleg(GROWTH).sample(GROWTH_MS) });
}
// The peers' processes would keep this one waiting.
process.stdout.write(JSON.stringify(measurements), () => process.exit());
