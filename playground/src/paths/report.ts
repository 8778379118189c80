/** Where each method ended, at what cost, and the code that repeats it. */
import { codeSample, element, table } from '../page/dom.js';
import { formatNumber, formulaCode, recordCode } from '../page/format.js';
import { methodLabel } from './method-picker.js';
import type { PathsJob, PathsResult } from './solve.js';

const HEAD = ['Method', 'Status', 'Iterations', 'Values', 'Gradients', 'Hessians', 'f', 'x', 'y'];

export function reportPaths(job: PathsJob, { runs }: PathsResult): HTMLElement[] {
  const rows = runs.map((run) => {
    const { success, status, iterations, evaluations, value, x } = run.outcome;
    return [
      methodLabel(run),
      element('span', { class: success ? 'good' : 'poor' }, status),
      ...[iterations, evaluations.function, evaluations.gradient, evaluations.hessian].map(String),
      ...[value, x.x, x.y].map((number) => formatNumber(number, 5)),
    ];
  });
  const messages = runs
    .filter(({ outcome }) => !outcome.success)
    .map(({ name, outcome }) => element('p', { class: 'note' }, element('strong', {}, name), `: ${outcome.message}`));
  return [
    element('div', { class: 'card' }, table('Results of the methods', HEAD, rows), ...messages),
    element('div', { class: 'card' }, element('h2', {}, 'The same in code'), codeSample(codeOf(job))),
  ];
}

function codeOf({ formula, start, methods }: PathsJob): string {
  const names = methods.map(({ name }) => name);
  return [
    "import { minimize } from 'dogleg';",
    `import { ${names.join(', ')} } from 'dogleg/methods';`,
    '',
    `const f = ${formulaCode(formula)};`,
    ...names.map((name) => `console.log(minimize(f, ${recordCode(start)}, { method: ${name}() }));`),
  ].join('\n');
}
