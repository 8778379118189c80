// Fits every NIST data set from both of its starts, at default options and with no Jacobian.
import { curveFit } from '../../src/index.js';
import { formatDigits, formatTable } from '../../scripts/table.js';
import { correctDigits, readNistDatasets } from './nist-reader.js';

const REQUIRED_DIGITS = 6;

/** Prints a row for each fit, and returns whether each passed. */
export function checkNist(dataFolder) {
  const fits = readNistDatasets(dataFolder).flatMap(({ name, model, data, starts, certified }) =>
    starts.map((start, i) => {
      const fit = curveFit(model, data, start);
      const digits = correctDigits(fit.parameters, certified.parameters);
      const errorDigits = correctDigits(fit.standardErrors, certified.standardErrors);
      const passed = fit.status === 'converged' && digits >= REQUIRED_DIGITS;
      const figures = [formatDigits(digits), formatDigits(errorDigits), fit.iterations, fit.evaluations.function];
      return { passed, row: [name, i + 1, fit.status, ...figures, passed ? 'ok' : 'FAILED'] };
    }),
  );

  const header = ['Data set', 'Start', 'Status', 'Digits', 'Error digits', 'Iterations', 'Evaluations', 'Result'];
  console.log(`NIST StRD nonlinear regression: a fit must converge with ${REQUIRED_DIGITS} digits in every parameter.`);
  console.log('Digits are the fewest correct ones among the parameters, and among their standard errors.\n');
  console.log(formatTable([header, ...fits.map(({ row }) => row)]));
  return fits.map(({ passed }) => passed);
}
