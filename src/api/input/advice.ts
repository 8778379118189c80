/** What to tell a user who gave a key that is not known. */
import { nearestName } from './nearest.js';

/** The words of SciPy, MATLAB and ml-levenberg-marquardt, each with the names that may do its job here. */
const SYNONYMS: readonly (readonly [RegExp, ...string[]])[] = [
  [/^(jac.*spars|jacobpat)/, 'jacobianPattern'],
  [/^(jac|fprime|dfun)$|^jacobian(function)?$/, 'gradient', 'jacobian'],
  [/^hessp$/, 'hessianProduct'],
  [/^(lb|min|minvalues)$/, 'lower'],
  [/^(ub|max|maxvalues)$/, 'upper'],
  [/tol/, 'tolerance'],
  [/^max(n?fev|fun)/, 'maxEvaluations'],
  [/^(callback|disp|verbose)/, 'onIteration'],
  [/^fscale$/, 'lossScale'],
  [/^nanpolicy$/, 'missing'],
  [/^fun$/, 'value'],
  [/^a$/, 'matrix'],
];

/** Their settings that take another form here, each with a name that shows the advice to apply. */
const REMEDIES: readonly (readonly [RegExp, string, string])[] = [
  [/^bounds$/, 'lower', 'Give "lower" and "upper".'],
  [/^type$/, 'equals', 'Give "equals", "lower" or "upper".'],
  [/^(initialvalues|[xp]0|start)$/, 'method', 'The start is an argument of its own.'],
  [/^(sigma|weights)$/, 'absoluteSigma', 'Give "sigma" in the data.'],
];

/** The nouns whose names are the library's, and so are few and have synonyms. */
const OURS = ['option', 'field'];

export function adviceFor(key: string, known: readonly string[], noun: string): string {
  const word = OURS.includes(noun) ? key.toLowerCase().replaceAll('_', '') : '';
  const remedy = REMEDIES.find(([pattern, sign]) => pattern.test(word) && known.includes(sign));
  if (remedy) return remedy[2];
  const synonyms = SYNONYMS.flatMap(([pattern, ...names]) => (pattern.test(word) ? names : []));
  const meant = synonyms.find((name) => known.includes(name));
  const nearest = meant ?? nearestName(key, known);
  const isDoubtful = word && !meant && !nearest.toLowerCase().startsWith(word.slice(0, 4));
  return `The nearest known one is "${nearest}".${isDoubtful ? ` All are: ${known.join(', ')}.` : ''}`;
}
