// Spectral unmixing: which of six dyes are in a sample, and how much of each? Absorbances add up, and no concentration
// is negative. The spectrum is simulated from three of the dyes, with noise.
import { nnls } from 'dogleg';

const dyes = [
  { name: 'yellow', peak: 430, width: 35, present: 0.8 },
  { name: 'orange', peak: 480, width: 35, present: 0 },
  { name: 'red', peak: 505, width: 40, present: 0.35 },
  { name: 'pink', peak: 530, width: 25, present: 0 },
  { name: 'violet', peak: 585, width: 40, present: 0 },
  { name: 'blue', peak: 630, width: 30, present: 0.12 },
];
const nanometres = Array.from({ length: 161 }, (_, i) => 380 + 2 * i);

// A row per wavelength, and a column per dye: its absorbance at unit concentration.
const library = nanometres.map((at) => dyes.map(({ peak, width }) => Math.exp(-(((at - peak) / width) ** 2) / 2)));
const noise = (i: number): number => 0.004 * Math.sin(i * i);
const measured = library.map((row, i) => row.reduce((sum, entry, j) => sum + entry * dyes[j].present, noise(i)));

const { x, success, message, residualNorm } = nnls(library, measured);

dyes.forEach(({ name }, j) => console.log(`${name.padEnd(7)} ${x[j] === 0 ? 'absent' : x[j].toFixed(4)}`));
console.log(`Unexplained absorbance: ${(residualNorm / Math.sqrt(measured.length)).toFixed(4)} rms`);

if (!success || dyes.some(({ present }, j) => Math.abs(x[j] - present) > 0.01)) {
  console.error(`The concentrations were not recovered. ${message}`);
  process.exitCode = 1;
}
