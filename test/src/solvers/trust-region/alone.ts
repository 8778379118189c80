/** Drives a part alone, with no function behind it. */
import { onTestFinished } from 'vitest';
import { wholeBinary } from '../../../../bindings/instance.js';
import { Workspace } from '../../../../bindings/workspace.js';
import { perform, runSync } from '../../../../src/run/task.js';

/** A context at a point with this gradient, whose memory lasts to the end of the test. */
export function contextAt(gradient, fields = {}) {
  const workspace = new Workspace(wholeBinary);
  onTestFinished(() => workspace.release());
  const n = gradient.length;
  const context = { n, value: 1, vector: () => workspace.vector(n), ...fields };
  return Object.assign(context, { gradient: vectorOf(context, gradient) });
}

export function vectorOf(context, entries) {
  const vector = context.vector();
  vector.values.set(entries);
  return vector;
}

/** A monotone trial to the boundary, which is accepted if its ratio is positive. */
export function trialOf(ratio, fields = {}) {
  const radius = fields.radius ?? 1;
  const flags = { accepted: ratio > 0, rescued: false, onBoundary: true, negativeCurvature: false };
  return { ratio, referenceRatio: ratio, radius, length: radius, value: 0, noise: 0, ...flags, ...fields };
}

export const finish = (work) => runSync(perform(work));

/** The radii that a built rule gives for these ratios, from its first one on. */
export function radiiFor(rule, ratios, fields = {}) {
  let radius = rule.first();
  return ratios.map((ratio) => (radius = finish(rule.next(trialOf(ratio, { radius, ...fields })))));
}

/** A radius rule that keeps the trials which it is `shown`. */
export function spyRule() {
  const shown = [];
  return { shown, rule: () => ({ first: () => 7, next: (trial) => (shown.push(trial), 1) }) };
}
