/** The figures of a fit, and the code that repeats it. */
import type { ParameterStatus } from 'dogleg';
import { codeSample, element, table } from '../page/dom.js';
import { formatNumber, formulaCode, recordCode } from '../page/format.js';
import { READY_MODELS } from './models.js';
import type { FitJob, FitResult } from './solve.js';

/** What stands in place of an interval that has no meaning. */
const REMARKS: Record<Exclude<ParameterStatus, 'estimated'>, string> = {
  fixed: 'fixed',
  'at-bound': 'on its bound',
  'not-identifiable': 'not determined by the data',
  unknown: 'not examined',
};

const [FEWEST_DIGITS, MOST_DIGITS] = [5, 15];

export function reportFit(job: FitJob, result: FitResult): HTMLElement[] {
  const rows = Object.entries(result.parameters).map(([name, value]) => {
    const [error, status] = [result.standardErrors[name], result.parameterStatus[name]];
    const { lower, upper } = result.intervals[name];
    const format = (number: number): string => formatNumber(number, digitsFor(value, error));
    const interval = Number.isNaN(lower) ? 'too few points' : `${format(lower)} to ${format(upper)}`;
    return [name, format(value), formatNumber(error, 3), status === 'estimated' ? interval : REMARKS[status]];
  });
  const figures = {
    'R²': formatNumber(result.rSquared),
    [job.points.sigma ? 'χ²' : 'Sum of squares']: formatNumber(result.sumOfSquares, 5),
    'Reduced χ²': formatNumber(result.reducedChiSquare, 4),
    'Degrees of freedom': String(result.degreesOfFreedom),
    AIC: formatNumber(result.aic, 5),
  };
  const pairs = Object.entries(figures).map(([name, value]) =>
    element('div', {}, element('dt', {}, name), element('dd', {}, value)),
  );
  const parameters = table('Fitted parameters', ['Parameter', 'Value', 'Std. error', '95% interval'], rows);
  return [
    element('div', { class: 'card figures' }, parameters, element('dl', {}, ...pairs)),
    element('div', { class: 'card' }, element('h2', {}, 'The same in code'), codeSample(codeOf(job))),
    element('details', { class: 'card' }, element('summary', {}, 'What it prints'), codeSample(result.text)),
  ];
}

/** Enough to show two digits of the error, which matters for a large offset such as a timestamp. */
function digitsFor(value: number, error: number): number {
  const needed = Math.ceil(Math.log10(Math.abs(value) / error)) + 2;
  // An error at the level of rounding says that the fit is exact, and more digits would be noise.
  return needed > FEWEST_DIGITS && needed <= MOST_DIGITS ? needed : FEWEST_DIGITS;
}

function codeOf({ model, points, start, lower, upper, absoluteSigma }: FitJob): string {
  const isTyped = typeof model === 'string';
  const modelCode = isTyped ? formulaCode(model) : READY_MODELS[model].code;
  const bounds = Object.entries({ lower, upper }).filter(([, bound]) => Object.keys(bound).length > 0);
  const options = bounds.map(([name, bound]) => `${name}: ${recordCode(bound)}`);
  if (absoluteSigma) options.push('absoluteSigma: true');
  const rest = [recordCode(start), ...(options.length > 0 ? [`{ ${options.join(', ')} }`] : [])].join(', ');
  return [
    "import { curveFit } from 'dogleg';",
    ...(isTyped ? [] : [`import { ${modelCode.split('(')[0]} } from 'dogleg/models';`]),
    '',
    `const model = ${modelCode};`,
    `const fit = curveFit(model, { x, y${points.sigma ? ', sigma' : ''} }${rest === '{}' ? '' : `, ${rest}`});`,
    'console.log(fit.summary());',
  ].join('\n');
}
