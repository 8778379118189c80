/** Runs a problem that is written as formulas in each form that a user might give it. */
import { expect, test } from 'vitest';
import { gradientOf } from '../../src/formula/derivatives.js';
import { readModel } from '../../src/formula/formula.js';
import { Program } from '../../src/formula/program.js';
import { findRoot, leastSquares, minimize } from '../../src/index.js';

const NAMES = ['x', 'y', 'z', 'w'];
const LIMITS = { '<=': 'upper', '>=': 'lower', '=': 'equals' };
export const FORMS = ['formula', 'differences', 'derivatives'];

/** The value and the gradient of a formula, as functions of a vector. */
function compile(text, names) {
  const { graph, value } = readModel(text + names.map((name) => ` + 0 * ${name}`).join(''), names, ['t']);
  const program = new Program(graph, [value, ...gradientOf(graph, value, names)], names);
  return { value: (x) => program.run(x)[0], gradient: (x) => program.run(x).slice(1) };
}

function constraintOf(text, names, form) {
  const [, left, relation, right] = text.match(/(.*?)(<=|>=|=)(.*)/);
  const { value, gradient } = compile(left, names);
  const limit = { [LIMITS[relation]]: Number(right) };
  if (form === 'formula') return { value: left, ...limit };
  return { value, ...limit, ...(form === 'derivatives' && { jacobian: gradient }) };
}

export function solve(solver, form, formulas, start, { subjectTo, ...options }) {
  const names = NAMES.slice(0, start.length);
  if (subjectTo) options.constraints = subjectTo.map((text) => constraintOf(text, names, form));
  if (form === 'formula') {
    const named = (v) => (Array.isArray(v) ? Object.fromEntries(names.map((name, i) => [name, v[i]])) : v);
    return solver(formulas, named(start), { ...options, lower: named(options.lower), upper: named(options.upper) });
  }
  const parts = [formulas].flat().map((text) => compile(text, names));
  const isScalar = solver === minimize;
  const all = (key) => (isScalar ? parts[0][key] : (x) => parts.map((part) => part[key](x)));
  if (form === 'derivatives') options[isScalar ? 'gradient' : 'jacobian'] = all('gradient');
  return solver(all('value'), start, options);
}

/**
 * Makes a test of each row: the formulas in x, y, z and w, the start, what is right, and any options. What is right is
 * a status of failure, or the value, sum of squares or residual norm of a success.
 */
const testsOf = (solver) => (rows) => {
  for (const [formulas, start, right, { forms = FORMS, ...options } = {}] of rows) {
    const title = `${solver.name} of ${formulas} from (${start}) ${JSON.stringify(options)}: ${right}`;
    test.each(forms)(`${title}, by %s`, (form) => {
      const result = solve(solver, form, formulas, start, { ...options });
      expect(result.status).toBe(typeof right === 'string' ? right : 'converged');
      if (typeof right === 'string') return;
      const value = result.value ?? result.sumOfSquares ?? result.residualNorm;
      expect(Math.abs(value - right)).toBeLessThan(1e-6 * Math.abs(right) + 1e-9);
    });
  }
};

export const minimizes = testsOf(minimize);
export const fits = testsOf(leastSquares);
export const solves = testsOf(findRoot);
