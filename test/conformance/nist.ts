// Fits every NIST data set from both of its starts at default options, as a function and as a formula.
import { curveFit } from '../../src/index.js';
import { formatDigits, formatTable } from '../../scripts/table.js';
import { nistFormulas } from './nist-models.js';
import { correctDigits, readNistDatasets } from './nist-reader.js';

const HEADER = ['Data set', 'Start', 'Status', 'Digits', 'Error digits', 'Iterations', 'Evaluations', 'Result'];

/** Its residuals are near 1e-13, so rounding the data to doubles changes its standard errors in the third digit. */
const EXACT_DATA = 'Lanczos1';

const AS_FUNCTIONS = {
  title: 'Models as functions, by differences: a fit must converge with 6 digits in every parameter.',
  fit: ({ model, data }, start) => curveFit(model, data, start),
  suffices: (digits) => digits >= 6,
};

const AS_FORMULAS = {
  title: `Models as formulas: 8 digits in every parameter, and but for ${EXACT_DATA} 5 in every standard error.`,
  fit: ({ name, data }, start) =>
    curveFit(nistFormulas[name], data, Object.fromEntries(start.map((value, j) => [`b${j + 1}`, value]))),
  suffices: (digits, errorDigits, name) => digits >= 8 && (errorDigits >= 5 || name === EXACT_DATA),
};

/** Prints a row for each fit, and returns whether each passed. */
export function checkNist(dataFolder) {
  const datasets = readNistDatasets(dataFolder);
  console.log('NIST StRD nonlinear regression.');
  console.log('Digits are the fewest correct ones among the parameters, and among their standard errors.');
  return [AS_FUNCTIONS, AS_FORMULAS].flatMap((form) => {
    const fits = datasets.flatMap((dataset) => dataset.starts.map((_, i) => check(form, dataset, i)));
    console.log(`\n${form.title}\n\n${formatTable([HEADER, ...fits.map(({ row }) => row)])}`);
    return fits.map(({ passed }) => passed);
  });
}

function check(form, dataset, i) {
  const { name, starts, certified } = dataset;
  const fit = form.fit(dataset, starts[i]);
  const digits = correctDigits(Object.values(fit.parameters), certified.parameters);
  const errorDigits = correctDigits(Object.values(fit.standardErrors), certified.standardErrors);
  const passed = fit.status === 'converged' && form.suffices(digits, errorDigits, name);
  const figures = [formatDigits(digits), formatDigits(errorDigits), fit.iterations, fit.evaluations.function];
  return { passed, row: [name, i + 1, fit.status, ...figures, passed ? 'ok' : 'FAILED'] };
}
