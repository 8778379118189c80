/** Solves off the page's thread, so that the page stays usable and a run can be ended at any point. */
import { type FitJob, type FitResult, solveFit } from './fit/solve.js';
import { messageOf } from './page/fields.js';
import { type PathsJob, type PathsResult, solvePaths } from './paths/solve.js';

export interface Jobs {
  fit: FitJob;
  paths: PathsJob;
}

export interface Results {
  fit: FitResult;
  paths: PathsResult;
}

export interface Request<Kind extends keyof Jobs> {
  readonly kind: Kind;
  readonly job: Jobs[Kind];
}

export type Answer<Result> = { readonly result: Result } | { readonly error: string };

const SOLVERS: { [Kind in keyof Jobs]: (job: Jobs[Kind]) => Results[Kind] } = { fit: solveFit, paths: solvePaths };

function answer<Kind extends keyof Jobs>({ kind, job }: Request<Kind>): Answer<Results[Kind]> {
  try {
    return { result: SOLVERS[kind](job) };
  } catch (error) {
    return { error: messageOf(error) };
  }
}

self.onmessage = ({ data }: MessageEvent<Request<keyof Jobs>>) => self.postMessage(answer(data));
