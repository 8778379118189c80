import { findRoot, type FindRootOptions } from '../../src/index.js';
import { Cutoff } from '../methods/meter.js';
import type { Case } from './cases.js';
import { Judge, type Run } from './judge.js';

/** Without a method, the default. */
export function runDogleg(system: Case, method?: FindRootOptions['method']): Run {
  const { start, lower, upper } = system;
  const judge = new Judge(system);
  try {
    const { status, x } = findRoot(judge.residuals, start, { lower, upper, method });
    return judge.verdict(status, x);
  } catch (error) {
    if (error instanceof Cutoff) return judge.verdict(error.status);
    // A start at which the derivatives overflow is refused.
    if (error instanceof RangeError && error.message.includes('at the start')) return judge.verdict('failed');
    throw error;
  }
}
