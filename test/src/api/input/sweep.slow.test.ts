/** Every place of a valid call gets every wrong value. Each call must be refused by name, or have a reason to work. */
import { expect, test } from 'vitest';
import { arenaUsage } from '../../../../bindings/arena.js';
import { ASYNC_CALLS, CALLS, FACTORY_CALLS } from './calls.js';
import { EXTREME_RUNS } from './extremes.js';
import { mutants, recording, WRONG_VALUES } from './mutations.js';

// Most of the time would go into the stack traces of some 60,000 errors.
Error.stackTraceLimit = 0;

/** What the engine says when a value has slipped past the checks. */
const ENGINE_MESSAGE =
  /Cannot (read|conv|destr|mix|assign|use)|is not (a function|iterable)|Invalid|allocation|out of bounds|call stack/;

/** The wrong values that are right in some places. */
const EXCEPTIONS = {
  'a function': /(onIteration|log|onStep|rule|regularization|firstCurvature|largestRadius|firstRadius)$/,
  'a numeric string': /^(f|text|parameters\.name|(residuals|F)\.\w|options\.constraints\.0\.value)$/,
  'an empty string': /^parameters\.name$/,
  'an array of strings': /^(F|residuals|options\.constraints\.0\.value)$/,
  'an empty array': /^(A|x|A\.to2DArray.*|options\.(fixed|constraints|constraints\.1\.matrix))$/,
  'an empty object': /^(options|parameters|start|options\.(lower|upper|constraints\.1\.matrix))$/,
};

function mayWork({ path, what, original, isReached }, given) {
  const place = path.join('.');
  if (isReached?.() === false || place.startsWith('options.onIteration.')) return true;
  if (given.options?.missing === 'drop' && /^data\.\w+\.\d$/.test(place) && /null|undefined|NaN/.test(what))
    return true;
  const isResult = place.includes('(call');
  if (what === 'NaN') return isResult || /^x(\.\w)?$/.test(place);
  if (what === 'undefined')
    return (
      !isResult && /^(options|parameters|start|level|sigma|data\.sigma)/.test(place) && typeof path.at(-1) === 'string'
    );
  if (what === 'true') return original === undefined || original === true;
  return !(what in WRONG_VALUES) || EXCEPTIONS[what]?.test(place);
}

const isOwn = (error) => [TypeError, RangeError].includes(error.constructor) && !ENGINE_MESSAGE.test(error.message);

/** A wrong size or number may be at odds with another argument, which the message may then name instead. */
function isClear(error, { path, what }) {
  if (!isOwn(error)) return false;
  if (!(what in WRONG_VALUES) || what in EXCEPTIONS || ['undefined', 'true', 'an array with holes'].includes(what))
    return true;
  return [...path, 'formula'].some((key) => typeof key === 'string' && error.message.includes(key));
}

const titled = (calls) => calls.map(([name, ...rest], k) => [`${name} (call ${k})`, ...rest]);

test.each(titled([...CALLS, ...ASYNC_CALLS, ...FACTORY_CALLS]))('%s', async (name, run, given) => {
  const results = new Map();
  await run(...Object.values(recording(given, results)));

  const faults = [];
  for (const key of Object.keys(given)) {
    for (const mutant of mutants(given[key], [key], results)) {
      const { path, what } = mutant;
      // The async forms share their checks with the sync ones, but for what callbacks give, which may be a promise.
      if (name.includes('Async') && (!mutant.isReached || !(what in WRONG_VALUES) || what === 'a promise')) continue;
      try {
        await run(...Object.values({ ...given, [key]: mutant.make() }));
        if (!mayWork(mutant, given)) faults.push(`${path.join('.')} = ${what} was taken`);
      } catch (error) {
        if (!isClear(error, mutant)) faults.push(`${path.join('.')} = ${what} gave ${error}`);
      }
    }
  }
  expect(faults).toEqual([]);
  expect(arenaUsage().blocks).toBe(0);
});

test.each(EXTREME_RUNS)('%s ends with a finite point or a clear error on extreme numbers', (_, run) => {
  let finished = 0;
  for (let seed = 0; seed < 100; seed++) {
    let result;
    try {
      result = run(seed);
    } catch (error) {
      expect(isOwn(error), `seed ${seed}: ${error}`).toBe(true);
      continue;
    }
    const point = result.x ?? result.parameters ?? [];
    expect((typeof point === 'number' ? [point] : Object.values(point)).every(Number.isFinite), `seed ${seed}`).toBe(
      true,
    );
    finished++;
  }
  expect(finished).toBeGreaterThan(10);
  expect(arenaUsage().blocks).toBe(0);
});
