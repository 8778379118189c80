// Fits a Gaussian to an emission line with no start, and draws the fit with its bands if a file is named:
// npx tsx examples/spectral-line.ts docs/plots/fit.svg
// The readings are simulated: a line at 656.3 nm of width 0.45 nm and height 80, on a baseline of 20, with noise of 6.
import { writeFileSync } from 'node:fs';
import { curveFit } from 'dogleg';
import { gaussian } from 'dogleg/models';

const intensities = [
  27.7, 28.7, 20.4, 15.4, 13.5, 20.3, 14.1, 11.9, 22.4, 23.4, 28.5, 24.2, 36.5, 45.6, 48.9, 74.4, 86.0, 108.5, 100.7,
  98.0, 99.9, 82.8, 74.0, 53.2, 45.2, 41.0, 32.8, 25.4, 15.8, 23.7, 20.9, 24.5, 21.4, 26.6, 19.7, 21.2, 24.0, 13.5,
  17.6, 17.0, 31.9,
];
const wavelengths = intensities.map((_, i) => 654 + i / 8);

const fit = curveFit(gaussian(), { x: wavelengths, y: intensities });
console.log(fit.summary());

const { lower, upper } = fit.confidenceIntervals().center;
if (!fit.success || !(lower < 656.3 && 656.3 < upper)) {
  console.error(`The line was not found. ${fit.message}`);
  process.exitCode = 1;
}
if (process.argv[2]) writeFileSync(process.argv[2], plot());

function plot(): string {
  const [left, right, top, bottom] = [64, 700, 44, 364];
  const across = (nm: number): number => left + ((right - left) * (nm - 654)) / 5;
  const up = (intensity: number): number => bottom - ((bottom - top) * intensity) / 120;
  const grid = Array.from({ length: 201 }, (_, i) => 654 + i / 40);
  const points = (values: Float64Array): string[] =>
    grid.map((nm, i) => `${across(nm).toFixed(1)},${up(values[i]).toFixed(1)}`);
  const outline = (band: { lower: Float64Array; upper: Float64Array }): string =>
    [...points(band.upper), ...points(band.lower).reverse()].join(' ');
  const text = (x: number, y: number, anchor: string, words: string | number): string =>
    `<text x="${x.toFixed(1)}" y="${y.toFixed(1)}" text-anchor="${anchor}">${words}</text>`;
  const dot = (x: number, y: number): string => `<circle cx="${x.toFixed(1)}" cy="${y.toFixed(1)}" r="3" fill="#222"/>`;
  const [wide, narrow, line] = ['fill="#dfeaf5"', 'fill="#9dc1e3"', 'fill="none" stroke="#14508c" stroke-width="2"'];

  return [
    '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 720 420" width="720" height="420" font-family="sans-serif" font-size="13" fill="#222">',
    '<title>A Gaussian fitted to simulated readings, with its confidence and prediction bands</title>',
    '<rect width="720" height="420" fill="#fff"/>',
    `<text x="${left}" y="24" font-size="15" font-weight="bold">A Gaussian fitted to a simulated emission line</text>`,
    `<polygon points="${outline(fit.predictionBand(grid))}" ${wide}/>`,
    `<polygon points="${outline(fit.confidenceBand(grid))}" ${narrow}/>`,
    `<polyline points="${points(fit.predict(grid)).join(' ')}" ${line}/>`,
    ...wavelengths.map((nm, i) => dot(across(nm), up(intensities[i]))),
    `<path d="M${left},${top}V${bottom}H${right}" fill="none" stroke="#555"/>`,
    ...[654, 655, 656, 657, 658, 659].map(
      (nm) =>
        `<path d="M${across(nm).toFixed(1)},${bottom}v5" stroke="#555"/>${text(across(nm), bottom + 20, 'middle', nm)}`,
    ),
    ...[0, 20, 40, 60, 80, 100, 120].map(
      (value) =>
        `<path d="M${left},${up(value).toFixed(1)}h-5" stroke="#555"/>${text(left - 9, up(value) + 4, 'end', value)}`,
    ),
    text((left + right) / 2, bottom + 44, 'middle', 'Wavelength (nm)'),
    `<g transform="rotate(-90)">${text(-(top + bottom) / 2, 20, 'middle', 'Intensity (arbitrary units)')}</g>`,
    dot(522, 60),
    `<path d="M510,82h24" ${line}/>`,
    `<rect x="510" y="98" width="24" height="12" ${narrow}/>`,
    `<rect x="510" y="120" width="24" height="12" ${wide}/>`,
    ...['Simulated readings', 'Fit', '95% confidence band', '95% prediction band'].map((words, i) =>
      text(544, 64 + 22 * i, 'start', words),
    ),
    '</svg>\n',
  ].join('\n');
}
