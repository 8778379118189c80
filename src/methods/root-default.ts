/** The default of `findRoot`. The orders are those that did best in `npm run bench:equations`. */
import type { Method } from '../gateway/method.js';
import type { Residuals } from '../gateway/residuals.js';
import { defaultLevenbergMarquardt } from './levenberg-marquardt.js';
import { lstr } from './lstr.js';
import { newtonDogleg } from './newton-dogleg.js';
import { once } from './once.js';
import { relay } from './relay.js';
import { strscne } from './strscne.js';
import { undampedNewton } from './undamped-newton.js';

const endingUndamped = (...first: Method<Residuals>[]): Method<Residuals> =>
  relay([...first, undampedNewton()], defaultLevenbergMarquardt());

const free = /* @__PURE__ */ once(() => endingUndamped(newtonDogleg(), lstr()));
const bounded = /* @__PURE__ */ once(() =>
  endingUndamped(strscne({ spectrum: 'failure' }), strscne({ scaled: false })),
);
const rectangular = /* @__PURE__ */ once(() => endingUndamped(defaultLevenbergMarquardt()));
/** The one method for a Jacobian that is not dense has a relay too, which ends a run that creeps towards no root. */
const large = /* @__PURE__ */ once(() => relay([defaultLevenbergMarquardt()], defaultLevenbergMarquardt()));

export function rootDefault({ m, n, bounds, form }: Residuals): Method<Residuals> {
  if (form !== 'dense') return large();
  if (m !== n) return rectangular();
  return bounds ? bounded() : free();
}
