/**
 * Chooses the order of the columns of a sparse Jacobian for QR. Long columns come last, where they cause no fill. Long
 * rows would fill all of R, so they are left out, and cost the iteration a step or two each.
 */
import type { Budget } from '../../../../bindings/budget.js';
import { type PricedPlan, QrAnalysis } from '../../../../bindings/sparse/qr-analysis.js';
import { withWorkspace } from '../../../../bindings/workspace.js';
import type { Pattern } from '../../../api/input/pattern.js';

/** R may have this many entries for each one of J, or else as many as take 48 MB. */
const MOST_FILL = 16;
const ALWAYS_ALLOWED = 4e6;
/** With no more than this many, no other order is tried. */
const SLIGHT_FILL = 2;
/** A row or column is long if the square of its length is over this many times the entries, as none of a full square is. */
const LONG = 4;

/** Absent if R would not be sparse. The analysis has its own memory, and keeps the limits of the run's budget. */
export function planQr(pattern: Pattern, { checkpoint }: Budget): PricedPlan | undefined {
  const size = pattern.columnIndices.length + pattern.columns;
  return withWorkspace((workspace) => {
    workspace.budget.checkpoint = checkpoint;
    const analysis = new QrAnalysis(workspace, pattern, Math.floor(Math.sqrt(LONG * size)));
    const slight = analysis.plan('given', SLIGHT_FILL * size);
    if (slight) return slight;
    const room = Math.max(MOST_FILL * size, ALWAYS_ALLOWED);
    const banded = analysis.plan('banded', room);
    return analysis.plan('given', banded?.columnIndices.length ?? room) ?? banded;
  });
}
