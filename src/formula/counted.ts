/** The work of a formula passes through the monitor as a user's call does, so that it is counted and limited alike. */
import type { Evaluations } from '../api/types/common.js';
import type { Point } from '../derivatives/context.js';
import { type Monitor, Pending } from '../run/monitor.js';
import type { Work } from '../run/task.js';

/** Makes each call of `write` one evaluation of the given kind. */
export function counted<At extends Pick<Point, 'x'>>(
  monitor: Monitor,
  counts: keyof Evaluations,
  write: (point: At) => void,
): (point: At) => Work<void> {
  const user = { name: 'formula', counts, callback: (point: unknown) => write(point as At) };
  return (point) => {
    const answer = monitor.request(user, point);
    if (answer instanceof Pending) return answer.task as Work<void>;
  };
}

/** Admits and counts an evaluation. The problem does the work when it receives the answer, and knows where it goes. */
export const FORMULA_VALUE = { name: 'formula', counts: 'function', callback: (): void => {} } as const;
