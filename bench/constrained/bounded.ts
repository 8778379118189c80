// The problems with bounds, given the gradient.
import type { BoundedProblem } from '../../test/problems/bounded.js';
import { runAll } from '../methods/command.js';
import { minimizeMethods, solver } from '../methods/dogleg.js';
import { scipySolver } from '../methods/scipy.js';
import { besidePeers, details, incidents, overview, type Table } from '../methods/tables.js';

/** The most calls that the default may need, over those of L-BFGS-B. */
const TARGET_RATIO = 1.2;

/** For `conicAffineScaling`, which keeps a dense matrix. */
export const MOST_DENSE_VARIABLES = 100;

/** Of the default, or of the method that the factory of this name makes. */
export async function boundedTables(
  problems: BoundedProblem[],
  version: string | undefined,
  withDetails: boolean,
  factory?: string,
): Promise<Table[]> {
  const method = factory ? minimizeMethods.get(factory) : undefined;
  if (factory && !method) throw new Error(`dogleg/methods has no ${factory}.`);
  const peers = version ? [scipySolver(version, 'L-BFGS-B', 'gradient')] : [];
  const results = await runAll([solver(factory ?? 'Dogleg default', 'gradient', method), ...peers], problems);
  return [
    ...(withDetails ? [details(results), incidents(results)] : []),
    overview(results),
    besidePeers(results, method ? 'method' : 'default', TARGET_RATIO),
  ];
}
