/** One library's way to do a task. */
export interface Contender {
  readonly name: string;
  /** The work that is timed. */
  readonly run: () => unknown;
  /** Does the work once, and returns the correct digits of its answer. */
  readonly digits: () => number;
  /** The options that it runs with, if they are not its defaults. */
  readonly settings?: string;
}

export interface Peer extends Contender {
  /** How many times faster than this peer Dogleg is meant to be. */
  readonly target?: number;
}

export interface Benchmark {
  readonly name: string;
  /** A time counts only if the answer has this many correct digits. */
  readonly requiredDigits: number;
  /** Makes the input and tunes the peers, which is why it is put off until the benchmark is chosen. */
  readonly prepare: () => { dogleg: Contender; peers: Peer[] };
}

/** A quick run is repeated for this long, so that a sample is far above the clock's resolution. */
const SAMPLE_MS = 20;
const WARM_UP_MS = 1000;

/** Sampling ends after this long, but within these counts, which are odd for the median's sake. */
const BUDGET_MS = 5000;
const FEWEST_SAMPLES = 3;
const MOST_SAMPLES = 31;

/** A contender of `run`, whose answers `digitsOf` judges. */
export function contender<Answer>(name: string, run: () => Answer, digitsOf: (answer: Answer) => number): Contender {
  return { name, run, digits: () => digitsOf(run()) };
}

/** The correct digits that a relative error stands for, from 0 to 16. NaN has none. */
export function digitsOfError(relativeError: number): number {
  return relativeError < 1 ? Math.min(-Math.log10(relativeError), 16) : 0;
}

/** The median milliseconds of each contender. They take turns, so that a change in the machine's load hits all. */
export function medianTimes(contenders: Contender[]): number[] {
  for (const { run } of contenders) sample(run, WARM_UP_MS);

  const rounds: number[][] = [];
  const deadline = performance.now() + BUDGET_MS;
  const isEnough = (count: number): boolean =>
    count >= MOST_SAMPLES || (count >= FEWEST_SAMPLES && count % 2 === 1 && performance.now() > deadline);
  while (!isEnough(rounds.length)) rounds.push(contenders.map(({ run }) => sample(run, SAMPLE_MS)));

  return contenders.map((_, i) => rounds.map((round) => round[i]).sort((a, b) => a - b)[(rounds.length - 1) / 2]);
}

/** Repeats `run` for at least `duration` milliseconds, and returns the mean time of one. */
function sample(run: () => unknown, duration: number): number {
  const start = performance.now();
  for (let count = 1; ; count++) {
    run();
    const elapsed = performance.now() - start;
    if (elapsed >= duration) return elapsed / count;
  }
}
