/** Reads the frozen lists, and gives the values that they are tried with at run time. */

export function entriesOf(list = '') {
  return list.split(' ').filter(Boolean);
}

/** The names of the members, optional or not. */
export function namesOf(list) {
  const members = entriesOf(list).filter((entry) => !/[:=]/.test(entry));
  return [...new Set(members.map((entry) => entry.replace('?', '')))];
}

export function requiredNamesOf(list) {
  const entries = entriesOf(list);
  return namesOf(list).filter((name) => !entries.includes(`${name}?`));
}

export function wordsOf(list, name) {
  return entriesOf(list)
    .filter((entry) => entry.startsWith(`${name}=`))
    .map((entry) => entry.slice(name.length + 1));
}

/** The values that every parameter of a factory is offered, besides its words, under their names in the frozen list. */
export const SAMPLES = {
  ...Object.fromEntries([true, false, 0, 0.01, 0.2, 0.5, 0.9, 1, 2, 100, Infinity].map((value) => [value, value])),
  text: 'text',
  array: [1],
  function: () => {},
};

/** The parameters that another one is not valid without. */
const COMPANIONS = {
  'nonmonotoneAdaptive.firstRadius': { rule: 'classical' },
  'sampledGaussNewton.symmetric': { terms: SAMPLES.function, termCount: 2 },
  'sampledGaussNewton.termCount': { terms: SAMPLES.function },
  'sampledGaussNewton.terms': { termCount: 2 },
};

/** Calls a factory of the module, after the argument that some take before their parameters. */
export function callFactory(module, factory, ...parameters) {
  if (factory === 'polynomial') return module.polynomial(2, ...parameters);
  if (factory === 'safeguarded') return module.safeguarded(module.bfgs(), ...parameters);
  return module[factory](...parameters);
}

/** The parameters that set one of them to a sample or a word. */
export function parametersWith(factory, parameter, sample) {
  const value = Object.hasOwn(SAMPLES, sample) ? SAMPLES[sample] : sample;
  return { ...COMPANIONS[`${factory}.${parameter}`], [parameter]: value };
}
