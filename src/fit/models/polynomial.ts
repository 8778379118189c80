/** The polynomial, which is linear in its parameters and needs no search. */
import type { CurveModel } from '../ready-model.js';
import { readNumber } from '../../api/input/checks.js';
import { readParameters } from '../../api/input/parameters.js';
import { toRecord } from '../../api/input/variables.js';
import { defineModel, type Evidence, MOVE_ORIGIN, type OriginParameters, readOrigin, shiftedX } from './model.js';
import { Projection } from './projection.js';
import { binned } from './sample.js';

/** `c0`, `c1` and so on, up to the degree. */
export type Coefficient<Degree extends number, Lower extends unknown[] = []> = number extends Degree
  ? `c${number}`
  : | `c${Lower['length']}`
    | (Lower['length'] extends Degree | typeof HIGHEST_DEGREE ? never : Coefficient<Degree, [...Lower, 0]>);

/** Beyond it the powers of x are dependent in double precision, unless the data surround the origin. */
const HIGHEST_DEGREE = 20;
/** Terms that exceed their sum by more than this leave it fewer than six digits. */
const MOST_CANCELLATION = 1e10;

/** `c0 + c1 · x + c2 · x² + …` */
export function polynomial<Degree extends number>(
  degree: Degree,
  parameters?: OriginParameters,
): CurveModel<Coefficient<Degree>> {
  const isDegree = (value: number): boolean => Number.isInteger(value) && value >= 0 && value <= HIGHEST_DEGREE;
  readNumber('degree of polynomial', degree, `a whole number from 0 to ${HIGHEST_DEGREE}`, isDegree);
  const { origin } = readParameters('polynomial', parameters, { origin: readOrigin() });
  const names = Array.from({ length: degree + 1 }, (_, power) => `c${power}`);
  const x = shiftedX(origin);
  return defineModel({
    name: 'polynomial',
    formula: names.map((name, power) => [name, `${name} * ${x}`].at(power) ?? `${name} * ${x}^${power}`).join(' + '),
    parameters: names,
    remedy: MOVE_ORIGIN,
    guess: (evidence) => toRecord(names, guessCoefficients(evidence, degree, origin)),
  });
}

/** Fits powers of 2t − 1, which are far better conditioned, and expands them by Horner's rule. */
function guessCoefficients({ sample, first, span, unit }: Evidence, degree: number, origin: number): number[] {
  const terms = Array.from({ length: degree + 1 }, (_, power) => (t: number) => (2 * t - 1) ** power);
  const [slope, offset] = [2 / span, (2 * (origin - first)) / span - 1];
  if (Math.abs(offset) ** degree > MOST_CANCELLATION) {
    const range = `x from ${first} to ${first + span}`;
    throw new RangeError(`The terms of polynomial(${degree}) cancel to rounding error for ${range}. ${MOVE_ORIGIN}`);
  }
  return new Projection(binned(sample))
    .fit(terms)
    .reduceRight<number[]>(
      (higher, coefficient) =>
        [...higher, 0].map(
          (value, power) => offset * value + (power > 0 ? slope * higher[power - 1] : unit * coefficient),
        ),
      [],
    );
}
