/** The ways in which a run can end, and what each tells the user. */
import type { Status } from '../api/types/common.js';

export interface Outcome {
  readonly status: Status;
  readonly message: string;
  /** Whether the method was cut short so that another can take over. The runner then does not restart it. */
  readonly isInterruption?: true;
}

export const CONVERGED: Outcome = {
  status: 'converged',
  message: 'The optimality conditions hold to the tolerance at the returned point.',
};

export const CONVERGED_TO_NOISE: Outcome = {
  status: 'converged',
  message: 'The optimality conditions hold at the returned point as closely as the precision of the function allows.',
};

export const ROOT_FOUND: Outcome = {
  status: 'converged',
  message: 'The residuals vanish at the returned point, to the tolerance or to the precision of the function.',
};

export const NO_PROGRESS: Outcome = {
  status: 'stalled',
  message:
    'No step makes progress, yet the returned point is not a verified solution. Check any derivatives that you ' +
    'supplied, check that the function is smooth and defined around this point, or try another start.',
};

export const OUT_OF_BUDGET: Outcome = { status: 'stalled', message: NO_PROGRESS.message, isInterruption: true };

export const FLAT: Outcome = {
  status: 'stalled',
  message:
    'The function is flat around the returned point, so it gives no direction to follow. Start where it responds ' +
    'to every variable, or bound the variables that ran off.',
};

export const KINK: Outcome = {
  status: 'stalled',
  message:
    'The function has a kink at the returned point, where derivatives cannot tell a minimum from a slope. Use ' +
    'nelderMead, smooth the function, or state abs, min and max by extra variables and constraints.',
};

export const JUMP: Outcome = {
  status: 'stalled',
  message:
    'The function jumps at the returned point, so it may fall along the edge of the jump. State a limit as a bound or a ' +
    'constraint in place of a penalty, or make the function continuous.',
};

export const NOT_A_ROOT: Outcome = {
  status: 'stalled',
  message:
    'The residual norm cannot be reduced from the returned point, which is not a root. Try another start, check ' +
    'any Jacobian that you supplied, or use leastSquares if the system may have no solution.',
};

export const DIVERGED: Outcome = {
  status: 'stalled',
  message: 'The variables grow without limit while the function levels off. Try another start, or check the function.',
};

export const UNBOUNDED: Outcome = {
  status: 'unbounded',
  message: 'The function appears to decrease without limit. Check its signs, or add the terms that should bound it.',
};

export const INFEASIBLE: Outcome = {
  status: 'infeasible',
  message:
    'No feasible point was found, and no small step lessens the violation where the run ended. Check that the ' +
    'constraints and bounds can hold together, or try another start.',
};

export const CONSTANT_OBJECTIVE: Outcome = {
  status: 'converged',
  message: 'The constraints hold at the returned point. The function had the same value wherever it was called.',
};

export const STOPPED_BY_CALLBACK: Outcome = {
  status: 'stopped',
  message: 'onIteration stopped the run. To go on, start again from the returned point.',
};

export const ABORTED: Outcome = {
  status: 'stopped',
  message: 'The signal aborted the run. To go on, start again from the returned point.',
};

/** For a run that ended while it waited for its first evaluation. */
export function beforeFirstAnswer({ status }: Outcome): Outcome {
  const cause = status === 'stopped' ? 'The signal aborted the run' : 'The run reached timeLimit';
  const message = `${cause} before the function had answered at the start, so all figures are NaN. Check that its promise settles, or wait longer.`;
  return { status, message };
}

export function limitReached(status: Status, option: string, limit: number): Outcome {
  return { status, message: `The run reached ${option} = ${limit}. Raise it, or start again from the returned point.` };
}
