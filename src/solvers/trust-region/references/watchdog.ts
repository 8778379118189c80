import type { ReferencePart } from '../parts.js';

/**
 * Makes a reference monotone after `patience` steps without a new lowest value, until there is one. A maximum of recent
 * values lets a run circle a minimum for ever. The idea is that of Chamberlain, Powell, Lemaréchal and Pedersen, "The
 * watchdog technique for forcing convergence in algorithms for constrained optimization".
 */
export function watchdog(part: ReferencePart, patience: number): ReferencePart {
  return (context) => {
    const inner = part(context);
    let [lowest, idle] = [Infinity, 0];
    return {
      get value() {
        return inner.value;
      },
      reset(value) {
        [lowest, idle] = [value, 0];
        inner.reset(value);
      },
      advance(value) {
        idle = value < lowest ? 0 : idle + 1;
        lowest = Math.min(lowest, value);
        if (idle >= patience) inner.reset(value);
        else inner.advance(value);
      },
    };
  };
}
