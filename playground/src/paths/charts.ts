/** The paths over the contours, and the fall of the function along them. */
import * as Plot from '@observablehq/plot';
import { drawChart, extent, marginFor, widthOf } from '../page/chart.js';
import { find } from '../page/dom.js';
import { SLOTS } from './method-picker.js';
import type { PathsJob, PathsResult, Position, Region, Run } from './solve.js';

const CONTOURS = 16;

/** A path with more steps than this has a symbol at only so many, since more would hide it. */
const MOST_SYMBOLS = 150;

/** A point is drawn at most this many map widths away, in its own direction. Browsers lose lines that are far longer. */
const FARTHEST = 1000;

/** A value's rounding error, relative to its size. Smaller gaps to the lowest value mean nothing. */
const ROUNDING = Number.EPSILON;
/** Where the lowest value is 0, the gap is shown down to this share of the first. */
const DEEPEST = 1e-20;

export function drawMap(job: PathsJob, { runs, surface }: PathsResult, onPick: (start: Position) => void): void {
  const { region, start } = job;
  const host = find('map');
  const chart = drawChart(host, 'The paths of the methods over the contours of the function', {
    height: heightOfCharts(),
    marginLeft: marginFor(region.y),
    x: { domain: region.x, label: 'x' },
    y: { domain: region.y, label: 'y', tickSpacing: 70 },
    marks: [
      contours(surface, region),
      Plot.frame({ stroke: 'var(--border)' }),
      runs.map((run) =>
        trace(
          run,
          run.steps.map((step) => withinReach(step, region)),
        ),
      ),
      // A run returns the best point that it saw, which may be a trial and no accepted step.
      runs.map((run) =>
        Plot.line(
          [run.steps[run.steps.length - 1], run.outcome.x].map((end) => withinReach(end, region)),
          { ...strokeOf(run), strokeDasharray: '2 4' },
        ),
      ),
      runs.map((run) =>
        Plot.dot([withinReach(run.outcome.x, region)], { ...lookOf(run), r: 6, stroke: 'var(--card)', clip: true }),
      ),
      Plot.dot([start], {
        x: 'x',
        y: 'y',
        r: 6,
        fill: 'var(--card)',
        stroke: 'currentColor',
        strokeWidth: 2,
        clip: true,
      }),
      Plot.text([start], {
        x: 'x',
        y: 'y',
        text: () => 'start',
        dy: -16,
        fill: 'currentColor',
        stroke: 'var(--card)',
        clip: true,
      }),
    ],
  });
  chart.addEventListener('click', (event) => {
    const { clientX, clientY } = event as MouseEvent;
    const { left, top } = chart.getBoundingClientRect();
    const x = picked(chart.scale('x')?.invert?.(clientX - left), region.x);
    const y = picked(chart.scale('y')?.invert?.(clientY - top), region.y);
    if (x !== undefined && y !== undefined) onPick({ x, y });
  });
}

export function drawConvergence({ runs }: PathsResult): void {
  const values = runs.flatMap(({ steps }) => steps.map(({ value }) => value));
  const [lowest, highest] = extent([...values, ...runs.map(({ outcome }) => outcome.value)]);
  const top = highest - lowest || 1;
  const floor = Math.min(top / 10, Math.max(ROUNDING * Math.abs(lowest), DEEPEST * top));
  // A line ends where it reaches the floor for good, so that the fall has the width of the chart.
  const lines = runs.map(({ steps }) => {
    const points = steps.map(({ iteration, value }) => ({ x: iteration, y: Math.max(value - lowest, floor) }));
    return points.slice(0, points.findLastIndex(({ y }) => y > floor) + 2);
  });
  const longest = Math.max(1, ...lines.map((points) => points[points.length - 1].x));
  const host = find('convergence');
  drawChart(host, 'The function above its lowest value, by iteration, for each method', {
    height: heightOfCharts(),
    x: { domain: [0, longest], label: 'Iteration', inset: 6, ticks: Math.min(longest, 4) },
    y: { type: 'log', domain: [floor, top], label: 'f − lowest f found', grid: true, ticks: 6, inset: 8 },
    marks: runs.map((run, i) => trace(run, lines[i])),
  });
}

/** The map is about square, and the chart beside it as high. */
function heightOfCharts(): number {
  return Math.max(300, Math.min(500, widthOf(find('map')) * 0.9));
}

function lookOf({ slot }: Run): Plot.DotOptions {
  return { x: 'x', y: 'y', fill: `var(--slot-${slot})`, symbol: SLOTS[slot].symbol };
}

function strokeOf({ slot }: Run): Plot.LineOptions {
  return { x: 'x', y: 'y', stroke: `var(--slot-${slot})`, strokeWidth: 1.6, clip: true };
}

function trace(run: Run, points: readonly Position[]): Plot.Markish {
  const stride = Math.ceil(points.length / MOST_SYMBOLS);
  return [
    Plot.line(points, strokeOf(run)),
    Plot.dot(
      points.filter((_, i) => i % stride === 0),
      { ...lookOf(run), r: 2.4, clip: true },
    ),
  ];
}

/** The levels are quantiles, closer at the low end, so that any function shows its valleys. */
function contours({ size, values }: PathsResult['surface'], { x: [x1, x2], y: [y1, y2] }: Region): Plot.Markish {
  const sorted = values.filter(Number.isFinite).sort();
  if (sorted.length === 0) return null;
  const quantile = (k: number): number => sorted[Math.floor(sorted.length * ((k + 1) / (CONTOURS + 1)) ** 1.5)];
  const thresholds = [...new Set(Array.from({ length: CONTOURS }, (_, k) => quantile(k)))];
  // The solvers keep out of a place where the function has no value, as they do of a high one.
  const heights = values.map((value) => (Number.isFinite(value) ? value : sorted[sorted.length - 1]));
  const shading = { fill: 'var(--terrain)', fillOpacity: 0.022, stroke: 'var(--terrain)', strokeOpacity: 0.35 };
  return Plot.contour(heights, {
    width: size,
    height: size,
    x1,
    x2,
    y1,
    y2,
    thresholds,
    ...shading,
    strokeWidth: 0.6,
    clip: true,
  });
}

function withinReach({ x, y }: Position, { x: [left, right], y: [bottom, top] }: Region): Position {
  const distance = Math.max(Math.abs(x - left) / (right - left), Math.abs(y - bottom) / (top - bottom));
  const share = Math.min(1, FARTHEST / distance);
  return { x: left + share * (x - left), y: bottom + share * (y - bottom) };
}

/** A clicked coordinate, rounded to about a pixel. Undefined outside the map. */
function picked(value: number, [from, to]: Region['x']): number | undefined {
  if (!(value >= from && value <= to)) return undefined;
  const step = 10 ** Math.floor(Math.log10((to - from) / 100));
  return Number((Math.round(value / step) * step).toPrecision(15));
}
