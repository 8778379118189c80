/** The examples of the fit view. Each is written as another kind of spreadsheet would give it. */
import { meyerData } from '../../../test/problems/data.js';
import type { Values } from './solve.js';

export interface Example {
  readonly label: string;
  readonly data: string;
  /** A formula, or the code of a ready model. */
  readonly model: string;
  readonly start?: Values;
  readonly logarithmic?: boolean;
}

/** Standard normal numbers, the same each time: Park and Miller's generator, and Box and Muller's transform. */
function noise(seed: number): () => number {
  const modulus = 2 ** 31 - 1;
  const uniform = (): number => (seed = (seed * 48271) % modulus) / modulus;
  return () => Math.sqrt(-2 * Math.log(uniform())) * Math.cos(2 * Math.PI * uniform());
}

function simulate(header: string, length: number, row: (i: number, error: number) => string): string {
  const next = noise(20_240_607);
  return [header, ...Array.from({ length }, (_, i) => row(i, next()))].join('\n');
}

export const EXAMPLES: readonly Example[] = [
  {
    label: 'Damped oscillation (simulated)',
    data: simulate('Time (s), Displacement (mm)', 60, (i, error) => {
      const t = i / 6;
      return `${t.toFixed(2)}, ${(5 * Math.exp(-0.3 * t) * Math.cos(2.2 * t - 0.6) + 0.3 * error).toFixed(2)}`;
    }),
    model: 'a * exp(-k*t) * cos(w*t + phase)',
    start: { a: 4, k: 0.1, w: 2, phase: 0 },
  },
  {
    label: 'Spectral line (simulated)',
    data: simulate('Wavelength (nm)\tCounts\tSigma', 41, (i, error) => {
      const wavelength = 587 + i / 8;
      const mean = 180 * Math.exp(-(((wavelength - 589.3) / 0.45) ** 2) / 2) + 30;
      return [wavelength.toFixed(3), Math.round(mean + Math.sqrt(mean) * error), Math.sqrt(mean).toFixed(1)].join('\t');
    }),
    model: 'gaussian()',
  },
  {
    label: 'Dose response (simulated)',
    data: simulate('Dose (µM);Viability (%)', 27, (i, error) => {
      const dose = Number((10 ** (Math.floor(i / 3) / 2 - 2)).toPrecision(1));
      return `${dose};${(8 + 90 / (1 + (dose / 1.4) ** 1.2) + 4 * error).toFixed(1)}`.replaceAll('.', ',');
    }),
    model: 'logistic()',
    logarithmic: true,
  },
  {
    label: 'Thermistor (NIST MGH10)',
    data: ['Temperature\tResistance', ...meyerData.temperature.map((t, i) => `${t}\t${meyerData.resistance[i]}`)].join(
      '\n',
    ),
    model: 'R(T) = a * exp(b / (T + c))',
    start: { a: 0.02, b: 4000, c: 250 },
  },
];
