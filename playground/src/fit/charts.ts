/** The data with the curve and its bands, and the residuals beneath. */
import * as Plot from '@observablehq/plot';
import type { Interval } from 'dogleg';
import { drawChart, extent, legendEntry, marginFor, widthOf } from '../page/chart.js';
import { find } from '../page/dom.js';
import type { Data } from './data-panel.js';
import type { FitResult } from './solve.js';

export interface Scene extends Data {
  readonly isLogarithmic: boolean;
  /** Where the curve is drawn. */
  readonly grid: number[];
}

/** About one point of the curve for each pixel. */
const GRID_POINTS = 800;

/** Beyond this many points, those that would cover each other are drawn once. */
const MOST_DOTS = 2000;
const [CELLS_ACROSS, CELLS_UP] = [160, 60];

/** A curve or band may widen the y axis by this share of the data's range on each side. A pole is cut off. */
const OVERSHOOT = 0.5;

export function sceneOf(data: Data, isLogarithmic: boolean): Scene {
  const [first, last] = extent(isLogarithmic ? data.points.x.map(Math.log) : data.points.x);
  const [lowest, highest] = extent(data.points.x);
  const grid = Array.from({ length: GRID_POINTS }, (_, i) => {
    const along = first + (last - first) * (i / (GRID_POINTS - 1));
    // Rounding must not lead outside the data, where the model may not exist.
    return Math.min(highest, Math.max(lowest, isLogarithmic ? Math.exp(along) : along));
  });
  return { ...data, isLogarithmic, grid };
}

export function drawFit(scene?: Scene, result?: FitResult): void {
  const [host, residualHost, legend] = [find('fit-chart'), find('residual-chart'), find('fit-legend')];
  for (const node of [host, residualHost, legend]) node.replaceChildren();
  if (!scene) return;
  const { points, xLabel, yLabel, grid, isLogarithmic } = scene;
  const { x, y, sigma } = points;
  const domain = yDomain(scene, result);
  const shown = visibleIndices(scene, y);
  const reach = (result && extent(result.residuals.map(Math.abs))[1]) || 1;
  // Half of the last tick of x may stand out at the right.
  const frame = {
    marginLeft: Math.max(marginFor(domain), marginFor([-reach, reach])),
    marginRight: marginFor(extent(x)) / 2,
  };
  const xScale: Plot.ScaleOptions = { domain: extent(x), inset: 8, ...(isLogarithmic && { type: 'log', ticks: 5 }) };
  const dots = { x: (i: number) => x[i], r: shown.length > MOST_DOTS / 4 ? 1.5 : 3, fill: 'var(--dot)' };

  // Far outside the frame, a coordinate is too large to draw.
  const span = domain[1] - domain[0];
  const near = (values: Float64Array): Float64Array =>
    values.map((value) => Math.min(domain[1] + span, Math.max(domain[0] - span, value)));
  const band = ({ lower, upper }: Interval<Float64Array>, fill: string): Plot.Markish =>
    Plot.areaY(grid, { x: grid, y1: near(lower), y2: near(upper), fill, clip: true });

  drawChart(host, `${yLabel} against ${xLabel}${result ? ', with the fitted curve' : ''}`, {
    ...frame,
    height: Math.max(260, Math.min(360, widthOf(host) * 0.38)),
    // The residuals beneath have the x axis for both.
    marginBottom: result ? 10 : 40,
    x: { ...xScale, label: xLabel, axis: result ? null : 'bottom' },
    y: { domain, label: yLabel, grid: true, inset: 6, tickSpacing: 50 },
    marks: [
      result?.prediction && band(result.prediction, 'var(--wide-band)'),
      result && band(result.confidence, 'var(--narrow-band)'),
      sigma &&
        Plot.ruleX(shown, {
          x: dots.x,
          y1: (i) => y[i] - sigma[i],
          y2: (i) => y[i] + sigma[i],
          stroke: 'var(--muted)',
        }),
      Plot.dot(shown, { ...dots, y: (i) => y[i], title: (i) => `Row ${points.rows[i]}: ${x[i]}, ${y[i]}` }),
      result &&
        Plot.line(grid, { x: grid, y: near(result.curve), stroke: 'var(--accent)', strokeWidth: 2, clip: true }),
    ],
  });
  legend.append(legendEntry('dot', shown.length < x.length ? 'Data (overlapping points drawn once)' : 'Data'));
  if (!result) return;

  legend.append(legendEntry('curve', result.success ? 'Fit' : 'Best curve found'));
  if (result.confidence.upper.some((value) => !Number.isNaN(value))) {
    legend.append(legendEntry('narrow', '95% confidence'));
    if (result.prediction) legend.append(legendEntry('wide', '95% prediction'));
  }
  const { residuals } = result;
  drawChart(residualHost, `Residuals against ${xLabel}`, {
    ...frame,
    height: 140,
    x: { ...xScale, label: xLabel },
    y: { domain: [-reach, reach], label: sigma ? 'Residual / σ' : 'Residual', ticks: 3, inset: 4 },
    marks: [
      Plot.ruleY([0], { stroke: 'var(--accent)' }),
      Plot.dot(visibleIndices(scene, residuals), { ...dots, r: dots.r * 0.8, y: (i) => residuals[i] }),
    ],
  });
}

function yDomain({ points: { y, sigma } }: Scene, result?: FitResult): [number, number] {
  const [low, high] = extent(y.flatMap((value, i) => [value - (sigma?.[i] ?? 0), value + (sigma?.[i] ?? 0)]));
  if (low === high) return [low - (Math.abs(low) || 1), high + (Math.abs(high) || 1)];
  if (!result) return [low, high];
  const { lower, upper } = result.prediction ?? result.confidence;
  const [bottom, top] = extent([low, high, ...lower, ...upper, ...result.curve]);
  const room = OVERSHOOT * (high - low);
  return [Math.max(bottom, low - room), Math.min(top, high + room)];
}

/** One point for each small cell of the chart that holds any, so that no outlier is lost. */
function visibleIndices({ points: { x }, isLogarithmic }: Scene, y: Iterable<number>): number[] {
  if (x.length <= MOST_DOTS) return [...x.keys()];
  const cellsOf = (values: number[], cells: number): number[] => {
    const [low, high] = extent(values);
    return values.map((value) => Math.round((cells * (value - low)) / (high - low || 1)));
  };
  const [across, up] = [cellsOf(isLogarithmic ? x.map(Math.log) : x, CELLS_ACROSS), cellsOf([...y], CELLS_UP)];
  return [...new Map(across.map((column, i) => [column * (CELLS_UP + 1) + up[i], i])).values()];
}
