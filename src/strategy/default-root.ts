/** The default of `findRoot`. The orders are those that did best in `npm run bench:equations`. */
import type { Method } from '../problem/method.js';
import type { Residuals } from '../problem/residuals.js';
import { defaultLevenbergMarquardt } from '../methods/levenberg-marquardt.js';
import { lstr } from '../methods/lstr.js';
import { newtonDogleg } from '../methods/newton-dogleg.js';
import { once } from '../methods/once.js';
import { relay } from './relay.js';
import { strscne } from '../methods/strscne.js';
import { undampedNewton } from '../methods/undamped-newton.js';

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
