// The problems of Hock and Schittkowski, "Test Examples for Nonlinear Programming Codes".
// Left out are those with long tables, an inner iteration or jumps: 67 to 70, 85, 87 to 92 and 105.
import { academic } from './academic.js';
import { applied } from './applied.js';
import { boundsOnly } from './bounds-only.js';
import type { ConstrainedProblem, Definitions } from './definition.js';
import { engineering } from './engineering.js';
import { fewVariables } from './few-variables.js';
import { largest } from './largest.js';
import { otherMinima, refined } from './optima.js';
import { twoVariables } from './two-variables.js';

export const definitions: Definitions = {
  ...boundsOnly,
  ...twoVariables,
  ...academic,
  ...fewVariables,
  ...applied,
  ...engineering,
  ...largest,
};

/** In the book's order. */
export const hockSchittkowski: ConstrainedProblem[] = Object.entries(definitions).map(([key, definition]) => {
  const { start, value, lower, upper, constraints = [], published } = definition;
  const [minimum, solution] = refined[Number(key)] ?? published;
  const minima = [minimum, ...(otherMinima[Number(key)] ?? [])];
  return { name: `HS${key}`, start, value, lower, upper, constraints, minima, solution };
});
