// Draws the figures of Dolan and Moré, "Benchmarking Optimization Software with Performance Profiles".
import { mkdirSync, writeFileSync } from 'node:fs';
import { tabulate } from '../../test/problems/problem.js';
import { INK, svg, text } from '../svg.js';
import { derivativeKinds, DERIVATIVES, type Result } from './solver.js';
import { performanceRatios } from './statistics.js';

const FOLDER = new URL('../../docs/profiles/', import.meta.url);

const [WIDTH, HEIGHT] = [800, 400];
const [LEFT, RIGHT, TOP, BOTTOM] = [60, 530, 40, 345];

/** The axis of ratios ends at 2 to this power. */
const DOUBLINGS = 5;

/** Middle tones, like the ink. */
const DEFAULT_COLOUR = '#2f81f7';
const PEER_COLOURS = ['#e5641c', '#1f9d55', '#b45fd9', '#b08a00'];
const METHOD_COLOURS = ['#e0457b', '#0f9fb0', '#b45fd9', '#b08a00', '#8c8c8c', '#7a9a1a', '#a9714b', '#7c7cf0'];

const xOf = (ratio: number): number => Number((LEFT + ((RIGHT - LEFT) * Math.log2(ratio)) / DOUBLINGS).toFixed(1));
const yOf = (share: number): number => Number((BOTTOM - (BOTTOM - TOP) * share).toFixed(1));

/** For each kind of derivatives, the default beside SciPy, and where there are methods a figure with them too. */
export function writeProfiles(results: Result[]): void {
  mkdirSync(FOLDER, { recursive: true });
  for (const given of derivativeKinds) {
    const all = results.filter((result) => result.given === given);
    const withoutMethods = all.filter(({ kind }) => kind !== 'method');
    const write = (prefix: string, title: string, shown: Result[]): void =>
      writeFileSync(new URL(`${prefix}-${given}.svg`, FOLDER), figure(`${title}, given: ${DERIVATIVES[given]}`, shown));
    write('default', 'The default', withoutMethods);
    if (all.length > withoutMethods.length) write('methods', 'The methods', all);
  }
}

function figure(title: string, results: Result[]): string {
  const count = results[0].runs.length;
  const ratios = performanceRatios(results.map(({ runs }) => runs));
  const curves = results.map((result, i) => {
    const stroke = strokeOf(result, results.filter(({ kind }) => kind === result.kind).indexOf(result));
    const y = TOP + 6 + 21 * i;
    return [
      `<path d="${staircase(ratios[i], count)}M${RIGHT + 16} ${y}h28" fill="none" ${stroke}/>`,
      text(RIGHT + 52, y + 4, `${result.name} (${ratios[i].length})`, 'start'),
    ];
  });
  const elements = [
    text(LEFT, TOP - 16, `${title}. In brackets: solved of ${count}.`, 'start'),
    ...axes(),
    // The default comes first in the legend, and is drawn last.
    ...curves.reverse().flat(),
  ];
  return svg(WIDTH, HEIGHT, title, elements);
}

function strokeOf({ kind }: Result, rank: number): string {
  if (kind === 'default') return `stroke="${DEFAULT_COLOUR}" stroke-width="3"`;
  if (kind === 'peer')
    return `stroke="${PEER_COLOURS[rank % PEER_COLOURS.length]}" stroke-width="2" stroke-dasharray="7 3"`;
  const dots = rank < METHOD_COLOURS.length ? '' : ' stroke-dasharray="2 2"';
  return `stroke="${METHOD_COLOURS[rank % METHOD_COLOURS.length]}" stroke-width="1.6"${dots}`;
}

function staircase(ratios: number[], count: number): string {
  const wins = ratios.filter((ratio) => ratio === 1).length;
  const steps = ratios.map((ratio, i) =>
    ratio > 1 && ratio <= 2 ** DOUBLINGS ? `H${xOf(ratio)}V${yOf((i + 1) / count)}` : '',
  );
  return `M${LEFT} ${yOf(wins / count)}${steps.join('')}H${RIGHT}`;
}

function axes(): string[] {
  const ratios = tabulate(DOUBLINGS + 1, (k) => 2 ** k);
  const percentages = tabulate(6, (k) => 20 * k);
  const grid = [
    ...ratios.map((ratio) => `M${xOf(ratio)} ${TOP}V${BOTTOM}`),
    ...percentages.map((percentage) => `M${LEFT} ${yOf(percentage / 100)}H${RIGHT}`),
  ];
  return [
    `<path d="${grid.join('')}" stroke="${INK}" stroke-opacity="0.3"/>`,
    ...ratios.map((ratio) => text(xOf(ratio), BOTTOM + 18, `${ratio}×`, 'middle')),
    ...percentages.map((percentage) => text(LEFT - 6, yOf(percentage / 100) + 4, `${percentage}%`, 'end')),
    text(
      (LEFT + RIGHT) / 2,
      BOTTOM + 42,
      'Calls allowed, as a multiple of the fewest that any solver shown needs',
      'middle',
    ),
    `<g transform="rotate(-90)">${text(-(TOP + BOTTOM) / 2, 14, 'Problems solved', 'middle')}</g>`,
  ];
}
