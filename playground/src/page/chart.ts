/** What all charts share. */
import * as Plot from '@observablehq/plot';
import { type Child, element } from './dom.js';
import { formatNumber } from './format.js';

export type Chart = ReturnType<typeof Plot.plot>;

/** The width of a chart whose view is hidden. It is drawn again when it shows. */
const HIDDEN_WIDTH = 600;

/** Enough to tell the ticks of timestamps apart, and few enough to hide rounding error. */
const TICK_DIGITS = 12;

/** The pixels that a tick of a horizontal axis gets. */
const TICK_SPACING = 90;

/** The pixels of a digit on an axis, and those of the tick and the gap beside it. */
const [DIGIT_WIDTH, TICK_WIDTH] = [7.5, 14];

/** The width of the longest tick of an axis, which is the left margin that a y axis needs. */
export function marginFor([low, high]: readonly [number, number]): number {
  const step = 10 ** Math.floor(Math.log10((high - low || 1) / 3));
  const ticks = [low, high].flatMap((end) => [-1, 0, 1].map((shift) => (Math.round(end / step) + shift) * step));
  return TICK_WIDTH + DIGIT_WIDTH * Math.max(...ticks.map((tick) => formatTick(tick).length));
}

export function widthOf(host: HTMLElement): number {
  return host.clientWidth || HIDDEN_WIDTH;
}

function formatTick(value: number): string {
  const digits = Number(Math.abs(value).toPrecision(TICK_DIGITS))
    .toExponential()
    .replace(/e.*|\./g, '').length;
  // Among timestamps, an exponent saves nothing.
  const isLongWhole = digits > 3 && Number.isSafeInteger(value);
  return formatNumber(value, isLongWhole ? String(Math.abs(value)).length : digits);
}

export function drawChart(host: HTMLElement, description: string, options: Plot.PlotOptions): Chart {
  const axis = { labelArrow: 'none', tickSize: 4, tickFormat: formatTick } as const;
  const chart = Plot.plot({
    width: widthOf(host),
    marginTop: 26,
    marginRight: 14,
    marginBottom: 40,
    marginLeft: 54,
    ...options,
    x: { ...axis, labelAnchor: 'center', tickSpacing: TICK_SPACING, ...options.x },
    y: { ...axis, ...options.y },
  });
  // The page's policy forbids inline style sheets. Its own has the same rules.
  chart.querySelector('style')?.remove();
  chart.setAttribute('role', 'img');
  chart.setAttribute('aria-label', description);
  host.replaceChildren(chart);
  return chart;
}

/** An entry of a legend. `look` is the class that draws its sample. */
export function legendEntry(look: string, ...label: Child[]): HTMLElement {
  return element(
    'span',
    { class: 'entry' },
    element('span', { class: `sample ${look}`, 'aria-hidden': 'true' }),
    ...label,
  );
}

/** `Math.min(...values)` overflows the stack on long columns. */
export function extent(values: Iterable<number>): [number, number] {
  let [lowest, highest] = [Infinity, -Infinity];
  for (const value of values) {
    if (!Number.isFinite(value)) continue;
    lowest = Math.min(lowest, value);
    highest = Math.max(highest, value);
  }
  return [lowest, highest];
}
