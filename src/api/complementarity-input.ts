/** What `solveComplementarity` reads besides the input of all solvers. */
import { isFormula } from '../formula/formula.js';
import { hasFormula } from '../formula/system.js';
import { type Callback, entryOf, type Fields, isPromise, isRecord, readCount, readFields } from './input/checks.js';
import { describe } from './input/describe.js';
import { toRecord, type Variables } from './input/variables.js';
import { isArrayOfValues } from './input/vector.js';

/** The number of pairs of the general form, or 0 for the box form. */
export function readPairs(options: Fields, { count }: Variables): number {
  if (options.pairs === undefined) return 0;
  const pairs = readCount('pairs', options.pairs, 1);
  if (2 * pairs > count) throw new RangeError(`pairs must be at most half of the ${count} variables, but is ${pairs}`);
  const rival = ['lower', 'upper'].find((name) => options[name] !== undefined);
  if (rival) throw new TypeError(`Give either ${rival} or pairs, not both`);
  return pairs;
}

/** The option `lower` with its default of 0, which also holds for the variables that a record leaves out. */
export function lowerWithDefault({ lower }: Fields, { names, start }: Variables, pairs: number): unknown {
  if (pairs) {
    const bounds = start.map((_, i) => (i < start.length - 2 * pairs ? -Infinity : 0));
    return names ? toRecord(names, bounds) : bounds;
  }
  if (!names || !isRecord(lower)) return lower === undefined ? 0 : lower;
  const bounds = names.map((name) => entryOf(lower, name)).map((bound) => (bound === undefined ? 0 : bound));
  return { ...lower, ...toRecord(names, bounds) };
}

/** Checks that there is a formula for each value of F, and puts a record of them in the order of the variables. */
export function listingFormulas(F: unknown, { names }: Variables, pairs: number): unknown {
  if (!names) return F;
  if (hasFormula(F)) {
    const [wanted, count] = [names.length - pairs, Array.isArray(F) ? F.length : 1];
    if (count !== wanted) throw new RangeError(`F must have ${wanted} formulas, but has ${count}`);
    return F;
  }
  if (pairs || !isRecord(F)) return F;
  readFields('F', F, names, 'variable');
  return names.map((name) => {
    if (isFormula(F[name])) return F[name];
    throw new TypeError(`F.${name} must be a formula, but is ${describe(F[name])}`);
  });
}

/** Lets F answer a record start with a record, whose keys name the variables that its values are paired with. */
export function acceptingRecords(F: unknown, variables: Variables): unknown {
  if (!variables.names || typeof F !== 'function') return F;
  const read = (answer: unknown): unknown => {
    if (isArrayOfValues(answer) || !isRecord(answer)) return answer;
    const values = new Float64Array(variables.count);
    variables.copy('F(x)', answer, values);
    return values;
  };
  return (x: unknown, out: unknown) => {
    const answer = (F as Callback)(x, out);
    return isPromise(answer) ? Promise.resolve(answer).then(read) : read(answer);
  };
}
