/** Turns a valid call into all those that differ from it in one place: an argument, a part of one, or a callback's result. */

/** Each is made afresh, since a solver may attach to it. */
export const WRONG_VALUES = {
  undefined: () => undefined,
  null: () => null,
  true: () => true,
  'a numeric string': () => '1',
  'an empty string': () => '',
  'a bigint': () => 1n,
  'a symbol': () => Symbol('wrong'),
  'a boxed number': () => Object(1),
  'a function': () => () => {},
  'an empty array': () => [],
  'an array of strings': () => ['1', '2'],
  'an array with holes': () => Array(2),
  'a deep array': () => [[[1]], [[2]]],
  'a ragged array': () => [[1, 2], [3]],
  'a BigInt64Array': () => BigInt64Array.of(1n, 2n),
  'a DataView': () => new DataView(new ArrayBuffer(16)),
  'an ArrayBuffer': () => new ArrayBuffer(16),
  'a Map': () => new Map([['a', 1]]),
  'a Set': () => new Set([1, 2]),
  'a Date': () => new Date(0),
  'a promise': () => Promise.resolve(1),
  'an empty object': () => ({}),
  'a stray object': () => Object.assign(Object.create(null), { stray: 'x' }),
  'an array-like object': () => ({ length: 2, 0: 1, 1: 2 }),
};

const ODD_NUMBERS = [NaN, Infinity, -Infinity, 0, -1, 0.5, 1, 2 ** 31, 2 ** 53, 1e308, -1e308, 5e-324];

const isPlain = (value) => value?.constructor === Object;

/** The replacements of a value as a whole, as [what, make]. */
function replacements(value) {
  const list = [...Object.entries(WRONG_VALUES), ...ODD_NUMBERS.map((number) => [String(number), () => number])];
  if (Array.isArray(value) && value.length > 0) {
    list.push(['one shorter', () => value.slice(1)], ['one longer', () => [...value, value[0]]]);
    list.push(['nested', () => [value]]);
  }
  if (typeof [value].flat(2)[0] === 'number') list.push(['a vast array', () => Array(2 ** 32 - 1)]);
  if (isPlain(value)) list.push(['a stray key', () => ({ ...value, stray: 1 })]);
  return list;
}

/**
 * Yields { path, what, original, make, isReached? } for every mutant of a value. Of an array the two ends are visited.
 * `make` may be given another maker of the wrong value.
 * @param results - What each callback returns in the valid call.
 */
export function* mutants(value, path, results) {
  for (const [what, make] of replacements(value))
    yield { path, what, original: value, make: (wrong = make) => wrong() };
  if (Array.isArray(value) || (isPlain(value) && !value.solves && !value.guess)) {
    const keys = Array.isArray(value) ? new Set(value.length > 0 ? [0, value.length - 1] : []) : Object.keys(value);
    for (const key of keys) {
      for (const inner of mutants(value[key], [...path, key], results)) {
        const make = (wrong) =>
          Object.assign(Array.isArray(value) ? [...value] : { ...value }, { [key]: inner.make(wrong) });
        yield { ...inner, make };
      }
    }
  } else if (results.has(value)) {
    for (const from of [1, 2]) {
      for (const inner of mutants(results.get(value), [...path, `(call ${from})`], results)) {
        let calls = 0;
        const make =
          (wrong) =>
          (...input) =>
            ++calls >= from ? inner.make(wrong) : value(...input);
        yield { ...inner, make, isReached: () => calls >= from };
      }
    }
  }
}

/** A deeply frozen copy whose callbacks note their first result. */
export function recording(value, results) {
  if (Array.isArray(value)) return Object.freeze(value.map((entry) => recording(entry, results)));
  if (isPlain(value) && !value.solves && !value.guess) {
    const entries = Object.entries(value).map(([key, entry]) => [key, recording(entry, results)]);
    return Object.freeze(Object.fromEntries(entries));
  }
  if (typeof value !== 'function') return value;
  return (...input) => {
    const result = value(...input);
    if (!results.has(value)) results.set(value, result);
    return result;
  };
}
