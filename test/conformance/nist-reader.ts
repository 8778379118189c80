// Reads the files of NIST's Statistical Reference Datasets (StRD) for nonlinear regression.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { nistModels } from './nist-models.js';

/** NIST certifies eleven significant digits. */
const CERTIFIED_DIGITS = 11;

/**
 * The 27 data sets under `<dataFolder>/nist-strd`, each as
 * `{ name, model, data: { x, y }, starts, certified: { parameters, standardErrors, sumOfSquares } }`.
 */
export function readNistDatasets(dataFolder: string) {
  return Object.entries(nistModels).map(([name, model]) => ({
    name,
    model,
    ...parseNistFile(readFileSync(join(dataFolder, 'nist-strd', `${name}.dat`), 'utf8')),
  }));
}

/** `data` is ready for `curveFit`: two predictors come as `{ x1, x2 }`, and y is its logarithm if that is modelled. */
export function parseNistFile(text: string) {
  const lines = text.split(/\r?\n/);
  const field = (pattern: RegExp) => {
    const match = pattern.exec(text);
    if (!match) throw new SyntaxError(`This is no StRD file: nothing matches ${pattern}.`);
    return match.slice(1).map(Number);
  };
  const columnsOf = (section: string) => {
    const [first, last] = field(new RegExp(`${section}\\s+\\(lines\\s+(\\d+)\\s+to\\s+(\\d+)\\)`));
    const rows = Array.from({ length: last - first + 1 }, (_, i) => parseRow(lines, first + i));
    return rows[0].map((_, j) => rows.map((row) => row[j]));
  };

  const [start1, start2, parameters, standardErrors] = columnsOf('Starting Values');
  const [sumOfSquares] = field(/Residual Sum of Squares:\s+(\S+)/);
  const [y, x1, x2] = columnsOf('Data');
  return {
    data: { x: x2 ? { x1, x2 } : x1, y: text.includes('log[y]') ? y.map(Math.log) : y },
    starts: [start1, start2],
    certified: { parameters, standardErrors, sumOfSquares },
  };
}

/** The numbers on a line, after its label `b1 =` if it has one. Lines count from 1. */
function parseRow(lines: string[], lineNumber: number) {
  const line = lines[lineNumber - 1] ?? '';
  const row = line.replace(/.*=/, '').trim().split(/\s+/).map(parseFloat);
  if (!row.every(Number.isFinite)) throw new SyntaxError(`Line ${lineNumber} must hold numbers, but is "${line}".`);
  return row;
}

/** The fewest correct digits among `values`: the least −log₁₀ of a relative error, from 0 to 11. NaN has none. */
export function correctDigits(values: ArrayLike<number>, certified: number[]) {
  const worst = Math.max(...certified.map((exact, i) => Math.abs((values[i] - exact) / exact)));
  return worst < 1 ? Math.min(-Math.log10(worst), CERTIFIED_DIGITS) : 0;
}
