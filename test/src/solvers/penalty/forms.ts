/** Poses a problem that is written in formulas either as those, or as functions without derivatives. */
import { minimize } from '../../../../src/index.js';

export const FORMS = ['formulas', 'functions'];

const functionOf = (text) => new Function('{ x, y, z }', `with (Math) return ${text.replaceAll('^', '**')}`);

export function solveAs(form, f, start, constraints, options = {}) {
  const pose = form === 'formulas' ? (text) => text : functionOf;
  const named = Object.fromEntries(start.map((value, j) => ['xyz'[j], value]));
  const posed = constraints.map((constraint) => ({ ...constraint, value: pose(constraint.value) }));
  return minimize(pose(f), named, { ...options, constraints: posed });
}
