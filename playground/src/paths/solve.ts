/** The runs of the methods and the values for the contours, as the worker computes them. */
import { curveFit, type IterationState, minimize, type MinimizeResult } from 'dogleg';
import { type MethodName, METHODS } from './methods.js';

export type Position = { x: number; y: number };

export interface Region {
  readonly x: [number, number];
  readonly y: [number, number];
}

export interface ChosenMethod {
  readonly name: MethodName;
  /** Which colour and symbol it has. */
  readonly slot: number;
}

export interface PathsJob {
  /** Of x and y, without a leading `f(x, y) =`. */
  readonly formula: string;
  readonly start: Position;
  readonly region: Region;
  readonly methods: readonly ChosenMethod[];
}

export interface Step extends Position {
  readonly iteration: number;
  readonly value: number;
}

export interface Run extends ChosenMethod {
  /** The start, and each accepted step. */
  readonly steps: Step[];
  readonly outcome: MinimizeResult<Position>;
}

export interface PathsResult {
  readonly runs: Run[];
  /** The function at the centres of `size` by `size` cells, row by row from the bottom. */
  readonly surface: { readonly size: number; readonly values: Float64Array };
}

/** The cells along each side of the map: about three pixels each. */
const SURFACE_SIZE = 180;

export function solvePaths({ formula, start, region, methods }: PathsJob): PathsResult {
  const runs = methods.map((method) => {
    const steps: Step[] = [];
    const onIteration = ({ iteration, x, value }: IterationState<Position>): void =>
      void steps.push({ iteration, ...x, value });
    return { ...method, steps, outcome: minimize(formula, start, { method: METHODS[method.name](), onIteration }) };
  });
  const evaluate = evaluator(formula, start);
  const [value] = evaluate([start.x], [start.y]);
  for (const { steps } of runs) steps.unshift({ iteration: 0, ...start, value });

  const centre = ([from, to]: Region['x'], i: number): number => from + ((to - from) * (i + 0.5)) / SURFACE_SIZE;
  const cells = Array.from({ length: SURFACE_SIZE ** 2 }, (_, i) => i);
  const values = evaluate(
    cells.map((i) => centre(region.x, i % SURFACE_SIZE)),
    cells.map((i) => centre(region.y, Math.floor(i / SURFACE_SIZE))),
  );
  return { runs, surface: { size: SURFACE_SIZE, values } };
}

/** A formula is evaluated as a model with two predictors, whose one parameter is held at 0. */
function evaluator(formula: string, { x, y }: Position): (x: number[], y: number[]) => Float64Array {
  const data = { x: { x: [x], y: [y] }, y: [0] };
  const { predict } = curveFit(`${formula} + zero`, data, { zero: 0 }, { fixed: ['zero'] });
  return (x, y) => predict({ x, y });
}
