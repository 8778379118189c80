import { ENTRY_POINTS } from '../scripts/entry-points.js';
import { fromRoot } from '../scripts/paths.js';

export default {
  name: 'Dogleg',
  entryPoints: ENTRY_POINTS.map(fromRoot),
  tsconfig: fromRoot('tsconfig.json'),
  out: fromRoot('build/docs'),
  readme: 'none',
  excludeInternal: true,
  excludePrivate: true,
  excludeProtected: true,
  // Links to the source need a remote, which a checkout need not have.
  disableSources: true,
  // Checking takes most of the time, and is the job of `npm run typecheck`.
  skipErrorChecking: true,
  groupOrder: ['Functions', '*'],
  validation: { notDocumented: true, notExported: true, invalidLink: true },
  requiredToBeDocumented: ['Module', 'Function', 'Class', 'Interface', 'TypeAlias', 'Property', 'Method', 'Accessor'],
  // The keys of a `Record` cannot carry comments. The interface's own says what they hold.
  intentionallyNotDocumented: ['gradient', 'hessian', 'hessianProduct', 'jacobian', 'jacobianProduct'].map(
    (name) => `dogleg.CheckDerivativesResult.${name}`,
  ),
  // A type uses this constant only to end its recursion.
  intentionallyNotExported: ['HIGHEST_DEGREE'],
  treatWarningsAsErrors: true,
};
