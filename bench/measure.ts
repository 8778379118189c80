// Runs the benchmark of the given name, and prints a Measurement of each contender as JSON, Dogleg's first.
import { benchmarks } from './benchmarks.js';
import { medianTimes, type Peer } from './harness.js';

export interface Measurement extends Pick<Peer, 'name' | 'settings' | 'target'> {
  readonly digits: number;
  readonly milliseconds: number;
}

const benchmark = benchmarks.find(({ name }) => name === process.argv[2]);
if (!benchmark) throw new RangeError(`There is no benchmark "${process.argv[2]}".`);

const { dogleg, peers } = benchmark.prepare();
const contenders: Peer[] = [dogleg, ...peers];
const times = medianTimes(contenders);
const measurements = contenders.map(({ name, settings, target, digits }, i): Measurement => {
  return { name, settings, target, digits: digits(), milliseconds: times[i] };
});
console.log(JSON.stringify(measurements));
