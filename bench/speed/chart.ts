// Draws how many times as fast as each peer Dogleg is, as bars on a logarithmic axis.
import { INK, svg, text } from '../svg.js';
import type { Benchmark } from './harness.js';
import type { Measurement } from './measure.js';

export interface Race {
  readonly benchmark: Benchmark;
  readonly own: Measurement;
  readonly peer: Measurement;
}

const [WIDTH, TOP, ROW] = [900, 56, 19];
const [PEERS_RIGHT, LEFT, RIGHT] = [470, 520, 850];
const TICKS = [0.1, 1, 10, 100];
const COLOURS = { faster: '#2f81f7', slower: '#e5641c' };

function xOf(ratio: number): number {
  const share = Math.log(ratio / TICKS[0]) / Math.log(TICKS[TICKS.length - 1] / TICKS[0]);
  return Math.round(LEFT + (RIGHT - LEFT) * Math.min(Math.max(share, 0), 1));
}

export function chart(races: Race[]): string {
  const shown = races.filter(({ peer }) => peer.milliseconds !== undefined);
  const bottom = TOP + ROW * shown.length;
  const ticks = TICKS.flatMap((tick) => [
    `<path d="M${xOf(tick)} ${TOP - 4}V${bottom}" stroke="${INK}" opacity="${tick === 1 ? 1 : 0.25}"/>`,
    text(xOf(tick), TOP - 10, `${tick}×`, 'middle'),
  ]);
  const bars = shown.flatMap(({ benchmark, own, peer }, i) => {
    const ratio = Number(peer.milliseconds) / Number(own.milliseconds);
    const [y, end] = [TOP + ROW * (i + 0.5), xOf(ratio)];
    const label = `${ratio < 10 ? ratio.toPrecision(2) : ratio.toFixed(0)}×`;
    return [
      ...(benchmark === shown[i - 1]?.benchmark ? [] : [text(4, y + 4, benchmark.name, 'start')]),
      text(PEERS_RIGHT, y + 4, peer.name, 'end'),
      `<path d="M${xOf(1)} ${y}H${end}" stroke="${ratio < 1 ? COLOURS.slower : COLOURS.faster}" stroke-width="12"/>`,
      ratio < 1 ? text(end - 4, y + 4, label, 'end') : text(end + 4, y + 4, label, 'start'),
    ];
  });
  const title = 'How many times as fast as its peer Dogleg is';
  return svg(WIDTH, bottom + 8, title, [text(4, 18, title, 'start'), ...ticks, ...bars]);
}
