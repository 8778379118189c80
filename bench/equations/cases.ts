// The runs of the benchmark: a system, a start and a unit for F.
import { type BoundedSystem, boundedSystems, chemicalSystems, kojimaShindo } from '../../test/problems/chemical.js';
import { equationSystems, type System } from '../../test/problems/equations/index.js';
import { chebyquad, mghProblems } from '../../test/problems/index.js';
import { uniform } from '../../test/seeded.js';

export const SIZE = 24;

export interface Case extends Pick<System, 'name' | 'start' | 'residuals'> {
  /** The column of the table in which it counts. */
  readonly group: string;
  /** A solver sees the residuals times this. The judge sees them as they are. */
  readonly unit: number;
  readonly lower?: number[];
  readonly upper?: number[];
}

const FACTORS = [1, 10, 100];
const UNITS = [1, 1e-6, 1e6];
const RANDOM_STARTS = 30;

/** Those of Moré, Garbow and Hillstrom. Chebyquad has no root at its customary size of 8, but has at 7 and 9. */
const classicSystems = (): System[] => [
  ...mghProblems.filter(
    ({ start, residuals, minima }) => residuals(start).length === start.length && minima.includes(0),
  ),
  ...[7, 9].map((n) => chebyquad(n)),
];

/** As in MINPACK's tests, a start at zero is moved to the factor itself. */
function fartherStart(start: number[], factor: number): number[] {
  return factor > 1 && start.every((x) => x === 0) ? start.map(() => factor) : start.map((x) => factor * x);
}

/** Every system from every start in every unit, but for the starts at which F is not finite. */
export function freeCases(n = SIZE): Case[] {
  const systems = [...Object.values(equationSystems).map((family) => family(n)), ...classicSystems()];
  const cases = UNITS.flatMap((unit) =>
    FACTORS.flatMap((factor) =>
      systems.map(({ name, start, residuals }) => ({
        name: `${name}, ${factor}·x0, ${unit.toExponential()}·F`,
        group: unit === 1 ? `${factor}·x0` : `${unit.toExponential()}·F`,
        start: fartherStart(start, factor),
        residuals,
        unit,
      })),
    ),
  );
  return cases.filter(({ start, residuals }) => residuals(start).every(Number.isFinite));
}

function boundedCase({ name, start, residuals, lower, upper }: BoundedSystem, group: string): Case {
  const spread = (bound: number | number[]): number[] => (Array.isArray(bound) ? bound : start.map(() => bound));
  return { name, group, start, residuals, unit: 1, lower: spread(lower), upper: spread(upper) };
}

/** Each entry of a root, or 1 for a zero or a slack, times a factor between 1/√10 and √10, drawn again until it is within bounds. */
function randomStarts(system: BoundedSystem): Case[] {
  const random = uniform(2004);
  const standard = boundedCase(system, 'Random starts');
  function draw(entry: number, i: number): number {
    const x = (entry || 1) * 10 ** (random() - 0.5);
    return x > standard.lower![i] && x < standard.upper![i] ? x : draw(entry, i);
  }
  return Array.from({ length: RANDOM_STARTS }, (_, k) => ({
    ...standard,
    name: `${system.name}, random start ${k + 1}`,
    start: standard.start.map((_, i) => draw(system.roots[0][i], i)),
  }));
}

export function boundedCases(): Case[] {
  return [
    ...boundedSystems.map((system) => boundedCase(system, 'Standard starts')),
    ...[...chemicalSystems, kojimaShindo()].flatMap(randomStarts),
  ];
}
