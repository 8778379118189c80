/** What `curveFit` knows of a ready model. The models themselves are in `dogleg/models`, and in no other bundle. */
import type { Setting } from '../problem/setting.js';
import type { ParameterMap } from '../problem/parameter-map.js';
import { clampTo, readBounds } from '../api/input/bounds.js';
import { type Fields, isRecord, readFields, readNumber } from '../api/input/checks.js';
import { toRecord, Variables } from '../api/input/variables.js';
import type { BoundOptions } from '../api/types/common.js';
import type { DataColumn } from './types.js';

/** A curve in one predictor, `x`, that can guess its own start. */
export interface CurveModel<Name extends string = string> {
  /** That of its factory, for messages. */
  readonly name: string;
  /** The curve as a formula in `x`, which a larger model can build on. */
  readonly formula: string;
  /** The names, in the order of the rows of the covariance. */
  readonly parameters: readonly Name[];
  /** A start for these data, within the bounds. Equal bounds hold a parameter while the others are guessed. */
  guess(
    data: { x: DataColumn; y: DataColumn; sigma?: DataColumn | number },
    options?: BoundOptions<Record<Name, number>> & { missing?: 'error' | 'drop' },
  ): Record<Name, number>;
  /** The conventional one among the sets of parameters that give the same curve. */
  canonical(parameters: Record<Name, number>): Record<Name, number>;
}

/** @internal */
export function isReadyModel(input: unknown): input is CurveModel {
  return isRecord(input) && typeof input.guess === 'function';
}

/**
 * What the user gave of the start, and a guess of the rest that agrees with it.
 * @internal
 */
export function completeStart(
  model: CurveModel,
  data: unknown,
  start: unknown,
  options: Fields,
): Record<string, number> {
  const names = model.parameters;
  const given = readFields('start', start === undefined ? {} : start, names, 'parameter');
  const bounds = readBounds(options, new Variables(new Float64Array(names.length), names));
  const fixed: unknown[] = Array.isArray(options.fixed) ? options.fixed : [];
  const known = names.map((name) => {
    if (given[name] === undefined && !fixed.includes(name)) return undefined;
    const words = given[name] === undefined ? 'given, as it is fixed' : 'a finite number';
    return readNumber(`start.${name}`, given[name], words, Number.isFinite);
  });
  const limits = (open: number): Record<string, number> =>
    toRecord(
      names,
      known.map((value, j) => clampTo(bounds, j, value ?? open)),
    );
  const guessed = model.guess(data as Parameters<CurveModel['guess']>[0], {
    lower: limits(-Infinity),
    upper: limits(Infinity),
    missing: options.missing as 'drop' | undefined,
  });
  return toRecord(
    names,
    names.map((name, j) => known[j] ?? guessed[name]),
  );
}

/**
 * The setting that starts from the canonical form of the fitted variables, if that is another point, lies within the
 * bounds and leaves the fixed parameters as they are.
 * @internal
 */
export function canonicalSetting(model: CurveModel, map: ParameterMap, fitted: Float64Array): Setting | undefined {
  const { whole: setting, free } = map;
  const x = map.expand(fitted);
  const names = model.parameters;
  const canonical = model.canonical(toRecord(names, x));
  const start = x.map((_, j) => canonical[names[j]]);
  const isAllowed = start.every((value, j) => value === (free.includes(j) ? clampTo(setting.bounds, j, value) : x[j]));
  const isOther = start.some((value, j) => value !== x[j]);
  return isAllowed && isOther ? { ...setting, variables: new Variables(start, names) } : undefined;
}
