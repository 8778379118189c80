import { test } from 'vitest';
import * as chained from './chained.js';
import { expectDerivatives, pointNear } from './expect-derivatives.js';

const families = Object.entries(chained).filter(([, family]) => typeof family === 'function');

test.each(families)('%s has the Jacobian that differences give', (_, family) => {
  const { start, residuals, jacobian } = family(8);
  const x = pointNear(start);
  expectDerivatives(residuals, jacobian(x), x);
});
