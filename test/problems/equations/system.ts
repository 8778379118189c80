// What a square system is, and three ways to write one down. Indices count from 0.
import { type Point, type Problem, tabulate } from '../problem.js';

/** F(x) = 0, with its standard start. */
export type System = Pick<Problem, 'name' | 'start' | 'residuals' | 'jacobian'>;

/** A system for any n from 8 on. One that is made of blocks rounds n up to whole blocks. */
export type Family = (n: number) => System;

/** A whole start, or a pattern to repeat. */
type Start = number[] | ((i: number) => number);

function heading(name: string, n: number, start: Start): Pick<System, 'name' | 'start'> {
  return {
    name: `${name} (n = ${n})`,
    start: tabulate(n, Array.isArray(start) ? (i) => start[i % start.length] : start),
  };
}

export function dense(name: string, n: number, start: Start, functions: Omit<System, 'name' | 'start'>): System {
  return { ...heading(name, n, start), residuals: functions.residuals, jacobian: functions.jacobian };
}

/** The variable that lies `offset` places after that of the equation. */
export type Neighbour = (offset: number) => number;

interface Band {
  /** The values that stand for variables before the first and after the last. Both are zero by default. */
  ends?: [before: number, after: number];
  equation: (x: Neighbour, i: number) => number;
  /** The derivatives by offset. Repeated offsets add up, and those beyond the ends are dropped. */
  slopes: (x: Neighbour, i: number) => [offset: number, slope: number][];
}

/** A system in which each equation holds a few variables, named by their distance from the diagonal. */
export function banded(name: string, n: number, start: Start, { ends = [0, 0], equation, slopes }: Band): System {
  function eachRow<Row>(x: Point, row: (neighbour: Neighbour, i: number) => Row): Row[] {
    let centre = 0;
    const neighbour: Neighbour = (offset) => {
      const j = centre + offset;
      if (j < 0) return ends[0];
      return j < n ? x[j] : ends[1];
    };
    return tabulate(n, (i) => {
      centre = i;
      return row(neighbour, i);
    });
  }
  return dense(name, n, start, {
    residuals: (x) => eachRow(x, equation),
    jacobian: (x) =>
      eachRow(x, (neighbour, i) => {
        const row = tabulate(n, () => 0);
        for (const [offset, slope] of slopes(neighbour, i)) if (i + offset in row) row[i + offset] += slope;
        return row;
      }),
  });
}

interface Block {
  residuals: (x: number[], block: number) => number[];
  jacobian: (x: number[], block: number) => number[][];
}

/** Independent copies of a small system, which has as many variables as `start`. */
export function blocks(name: string, atLeast: number, start: number[], { residuals, jacobian }: Block): System {
  const size = start.length;
  const count = Math.ceil(atLeast / size);
  const part = (x: Point, block: number): number[] => tabulate(size, (j) => x[block * size + j]);
  return dense(name, count * size, start, {
    residuals(x) {
      const values: number[] = [];
      for (let block = 0; block < count; block++) values.push(...residuals(part(x, block), block));
      return values;
    },
    jacobian: (x) =>
      tabulate(count, (block) =>
        jacobian(part(x, block), block).map((row) =>
          tabulate(count * size, (j) => (Math.floor(j / size) === block ? row[j % size] : 0)),
        ),
      ).flat(),
  });
}
