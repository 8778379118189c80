type Later<Value> = Value | Promise<Value>;

/** One library's way to do a task. */
export interface Contender {
  readonly name: string;
  /** Repeats the work for at least `duration` milliseconds, and returns the mean time of one. */
  readonly sample: (duration: number) => Later<number>;
  /** Does the work once, and returns the correct digits of its answer. NaN if it has no answer. */
  readonly digits: () => Later<number>;
  /** The options that it runs with, if they are not its defaults. */
  readonly settings?: string;
}

/** How many times as fast as a peer Dogleg is meant to be, or how many milliseconds slower it may be. */
export type Target = number | { readonly extraMilliseconds: number };

/** One that is not installed has only its name. */
export type Peer = (Contender | { readonly name: string }) & { readonly target?: Target };

export interface Benchmark {
  readonly name: string;
  /** Dogleg's answer is wrong with fewer correct digits. */
  readonly requiredDigits: number;
  /** Up to this many digits Dogleg must also match the peer's. By default the required ones. */
  readonly comparedDigits?: number;
  /** Dogleg on the problem at `scale` times its size. */
  readonly dogleg: (scale: number) => Contender;
  /** The power of the size with which the work of the job grows. */
  readonly order?: number;
  /** At the plain size. Making and tuning them takes time, which is why it is put off. */
  readonly peers: () => Later<Peer>[];
}

/** A quick run is repeated for this long, so that a sample is far above the clock's resolution. */
const SAMPLE_MS = 20;
/** V8 takes about this long to optimize all of a solver whose runs are short. */
const WARM_UP_MS = 3000;

/** Sampling ends after this long, but within these counts, which are odd for the median's sake. */
const BUDGET_MS = 4000;
const FEWEST_SAMPLES = 3;
const MOST_SAMPLES = 31;

/** A contender in this process, whose answers `digitsOf` judges. */
export function contender<Answer>(name: string, run: () => Answer, digitsOf: (answer: Answer) => number): Contender {
  return { name, sample: (duration) => meanTime(run, duration), digits: () => digitsOf(run()) };
}

/** The correct digits that a relative error stands for, from 0 to 16. NaN has none. */
export function digitsOfError(relativeError: number): number {
  return relativeError < 1 ? Math.min(-Math.log10(Math.max(relativeError, 0)), 16) : 0;
}

/** The median milliseconds of each contender. They take turns, so that a change in the machine's load hits all. */
export async function medianTimes(contenders: Contender[]): Promise<number[]> {
  for (const { sample } of contenders) await sample(WARM_UP_MS);

  const samples = contenders.map((): number[] => []);
  const deadline = performance.now() + BUDGET_MS;
  const isEnough = (count: number): boolean =>
    count >= MOST_SAMPLES || (count >= FEWEST_SAMPLES && count % 2 === 1 && performance.now() > deadline);
  while (!isEnough(samples[0].length)) {
    for (const [i, { sample }] of contenders.entries()) samples[i].push(await sample(SAMPLE_MS));
  }
  return samples.map((times) => times.sort((a, b) => a - b)[times.length >> 1]);
}

/** Makes a value when it is first asked for, once for each scale. */
export function perScale<Value>(make: (scale: number) => Value): (scale?: number) => Value {
  const made = new Map<number, Value>();
  return (scale = 1) => (made.has(scale) ? made : made.set(scale, make(scale))).get(scale) as Value;
}

function meanTime(run: () => unknown, duration: number): number {
  const start = performance.now();
  for (let count = 1; ; count++) {
    run();
    const elapsed = performance.now() - start;
    if (elapsed >= duration) return elapsed / count;
  }
}
