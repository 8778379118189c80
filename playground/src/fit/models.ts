/** The ready models that the page offers, and the meaning of the names in a typed one. */
import * as models from 'dogleg/models';
import { readSides } from '../page/sides.js';

export interface ReadyModel {
  readonly label: string;
  /** The call that makes it. */
  readonly code: string;
  readonly model: models.CurveModel;
}

export const READY_MODELS: readonly ReadyModel[] = [
  { label: 'Gaussian peak', code: 'gaussian()', model: models.gaussian() },
  { label: 'Lorentzian peak', code: 'lorentzian()', model: models.lorentzian() },
  { label: 'Exponential decay or growth', code: 'exponentialDecay()', model: models.exponentialDecay() },
  { label: 'Power law', code: 'powerLaw()', model: models.powerLaw() },
  { label: 'Dose response', code: 'logistic()', model: models.logistic() },
  { label: 'Logistic step', code: "logistic({ axis: 'linear' })", model: models.logistic({ axis: 'linear' }) },
  { label: 'Michaelis-Menten', code: 'michaelisMenten()', model: models.michaelisMenten() },
  { label: 'Sinusoid', code: 'sinusoid()', model: models.sinusoid() },
  ...['Straight line', 'Parabola', 'Cubic'].map((label, i) => ({
    label,
    code: `polynomial(${i + 1})`,
    model: models.polynomial(i + 1),
  })),
];

export interface Roles {
  readonly predictor: string;
  readonly parameters: readonly string[];
  /** Whether `e` stands where a parameter might, and not as the base of a power. */
  readonly hasLoneE: boolean;
}

/** The predictor is the name in a leading `f(T) =`, or `x`, or `t`. All other names are parameters. */
export function readRoles(text: string): Roles {
  const { declared, expression, variables } = readSides(text);
  const predictor = [...declared, 'x', 't'].find((name) => variables.includes(name));
  if (!predictor) throw new Error('The formula has no x. Call the predictor x or t, or name it as in f(T) = a * T.');
  const parameters = variables.filter((name) => name !== predictor);
  if (parameters.length === 0)
    throw new Error(`The formula has no parameter to fit, such as the a of a * ${predictor}.`);
  return { predictor, parameters, hasLoneE: /(?<![\p{L}\d_$.])e(?![\p{L}\d_$₀-₉]|\s*(?:\^|\*\*))/u.test(expression) };
}
