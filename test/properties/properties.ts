/** The properties. Each adds what it finds to the `faults` of a trial, as `{ kind, detail }`. */
import { runInThisContext } from 'node:vm';
import { arenaUsage } from '../../bindings/arena.js';
import { largest, plus } from './algebra.js';
import { contradiction } from './contradictions.js';
import { drawing } from './draw.js';
import { betterPoint, wrongFigure } from './figures.js';
import { isAtEdge, objection } from './optimality.js';
import { inUnits, pointOf, pose } from './posing.js';
import { drawHardProblem, drawProblem, drawUnits, isScalable } from './problems.js';
import { takesMatrices } from './rows.js';

export const FAULTS = [
  'false success',
  'exception',
  'hang',
  'out of bounds',
  'wrong figure',
  'not the best point',
  'limit ignored',
  'leak',
  'depends on units',
];
/** Answers in two systems of units count as the same if they are this close. */
const SAME_ANSWER = 1e-4;

/** A random problem for a row, in random units: of the given hard kind, or else of an ordinary family. */
export function drawTrial(row, seed, hardKind?) {
  const draw = drawing(seed);
  const problem = hardKind ? drawHardProblem(draw, row, hardKind) : drawProblem(draw, row);
  const units = drawUnits(draw, row, problem);
  return { row, seed, draw, problem, units, posed: inUnits(problem, units), faults: [], outcomes: [] };
}

function report(trial, kind, detail, context) {
  if (detail) trial.faults.push({ kind, detail: context ? `${context}: ${detail}` : detail });
}

function isOutside({ lower, upper }, x) {
  for (let k = 0; k < x.length; k++) if (!(Number.isFinite(x[k]) && lower[k] <= x[k] && x[k] <= upper[k])) return true;
  return false;
}

/** Solves once, and checks all that must hold however a run ends. `thrown` is the one exception that is expected. */
export function solve(trial, { options = {}, onCall, thrown, context } = {}) {
  const { row, problem, posed } = trial;
  const { solve, calls } = pose(row, posed, onCall);
  const outcome = { calls, iterates: [] };
  const onIteration = (state) => {
    outcome.iterates.push(pointOf(state));
    return options.onIteration?.(state);
  };
  const { blocks } = arenaUsage();
  try {
    const isObserved = options.onIteration || takesMatrices(row) || row.isConstrained;
    outcome.result = solve(isObserved ? { ...options, onIteration } : options);
  } catch (error) {
    if (error !== thrown) report(trial, 'exception', String(error?.stack), context);
  }
  const { result } = outcome;
  trial.outcomes.push(result?.status);
  if (arenaUsage().blocks !== blocks) report(trial, 'leak', 'a block of the arena was not released', context);
  const points = [...outcome.iterates, ...(result ? [pointOf(result)] : [])];
  const stray = calls.find(({ x }) => isOutside(posed, x))?.x ?? points.find((x) => isOutside(posed, x));
  report(trial, 'out of bounds', stray && `[${stray}] is not within [${posed.lower}] and [${posed.upper}]`, context);
  if (!result) return outcome;

  const natural = posed.toNatural(pointOf(result));
  outcome.isAtEdge = Boolean(row.stepsByValues && problem.edgeValue && isAtEdge(problem, natural));
  report(trial, 'wrong figure', wrongFigure(trial, outcome), context);
  if (result.success) {
    const reason = outcome.isAtEdge ? undefined : (objection(problem, natural) ?? contradiction(trial, result));
    report(trial, 'false success', reason, context);
    outcome.isConfirmed = !reason;
  } else {
    report(trial, 'not the best point', betterPoint(trial, outcome), context ?? result.status);
  }
  return outcome;
}

/** Ways to restate a problem that must change nothing. */
export const RESTATEMENTS = {
  'f times 1e9': ({ units }) => ({ outputs: units.outputs * 1e9 }),
  'f times 1e-9': ({ units }) => ({ outputs: units.outputs * 1e-9 }),
  'a variable times 1e9': (trial) => scaleVariable(trial, 1e9),
  'a variable times 1e-9': (trial) => scaleVariable(trial, 1e-9),
  'variables permuted': ({ draw, problem }) => ({ order: draw.permutation(problem.n) }),
};

function scaleVariable({ row, draw, problem, units }, factor) {
  const chosen = draw.pick(units.order.filter((j) => isScalable(row, problem, j)));
  return { variables: units.variables.map((scale, j) => (j === chosen ? scale * factor : scale)) };
}

/** Restating the problem leaves the status as it was, and the answer too where there is only one. */
export function restate(trial, { result }, name) {
  const units = { ...trial.units, ...RESTATEMENTS[name](trial) };
  const posed = inUnits(trial.problem, units);
  const { result: other } = solve({ ...trial, units, posed }, { context: name });
  // Where a failure is as right as a success, rounding may decide between them.
  if (!other || trial.problem.mayFail) return;
  if (other.status !== result.status)
    return report(trial, 'depends on units', `${result.status} became ${other.status}`, name);
  if (!result.success || !trial.problem.isUnique) return;
  const [before, after] = [trial.posed.toNatural(pointOf(result)), posed.toNatural(pointOf(other))];
  const isSame = largest(plus(before, -1, after)) <= SAME_ANSWER * Math.max(1, largest(before));
  report(trial, 'depends on units', !isSame && `[${before}] became [${after}]`, name);
}

/**
 * Runs with a clock that counts the calls of the callbacks. A solver that takes matrices makes none, so there it
 * counts how often it is read.
 */
function solveByClock(trial, optionsFor, context) {
  let time = 0;
  const read = takesMatrices(trial.row) ? () => time++ : () => time;
  performance.now = read;
  try {
    return { ...solve(trial, { options: optionsFor(read), onCall: () => time++, context }), time };
  } finally {
    delete performance.now;
  }
}
const signalAt = (moment, read) => ({
  get aborted() {
    return read() >= moment;
  },
});
const ticksOf = (trial, { calls }) =>
  takesMatrices(trial.row) ? solveByClock(trial, (read) => ({ signal: signalAt(Infinity, read) })).time : calls.length;
/** A start needs f and every constraint, so no limit ends a run before it has those. */
const firstMoment = ({ posed }) => 1 + posed.constraints.filter(({ matrix }) => !matrix).length;

function throwing(trial, context, settingsFor) {
  const thrown = new RangeError('from a callback');
  const fail = () => {
    throw thrown;
  };
  return solve(trial, { ...settingsFor(fail), thrown, context });
}

/**
 * Ways to end a run. `moments` gives the first and the last at which a whole run can be struck, and `strike` runs it
 * and gives the outcome. `spent` must then be the moment, where it can be told, and the status `status`.
 */
export const STRIKES = {
  maxEvaluations: {
    status: 'evaluation-limit',
    moments: (_, { result }) => [1, result.evaluations.function - 1],
    strike: (trial, maxEvaluations, context) => solve(trial, { options: { maxEvaluations }, context }),
    spent: ({ result }) => result.evaluations.function,
  },
  maxIterations: {
    status: 'iteration-limit',
    moments: (_, { result }) => [0, result.iterations - 1],
    strike: (trial, maxIterations, context) => solve(trial, { options: { maxIterations }, context }),
    spent: ({ result }) => result.iterations,
  },
  'stop from onIteration': {
    status: 'stopped',
    moments: (_, { result }) => [1, result.iterations],
    strike: (trial, last, context) =>
      solve(trial, { options: { onIteration: ({ iteration }) => iteration === last && 'stop' }, context }),
    spent: ({ result }) => result.iterations,
  },
  timeLimit: {
    status: 'time-limit',
    moments: (trial, whole) => [firstMoment(trial), ticksOf(trial, whole) - 1],
    strike: (trial, timeLimit, context) => solveByClock(trial, () => ({ timeLimit }), context),
    spent: ({ calls }) => calls.length || undefined,
  },
  abort: {
    status: 'stopped',
    moments: (trial, whole) => [firstMoment(trial), ticksOf(trial, whole) - 1],
    strike: (trial, moment, context) => solveByClock(trial, (read) => ({ signal: signalAt(moment, read) }), context),
    spent: ({ calls }) => calls.length || undefined,
  },
  'exception from a callback': {
    moments: (_, { calls }) => [1, calls.length],
    strike(trial, moment, context) {
      let made = 0;
      return throwing(trial, context, (fail) => ({ onCall: () => ++made === moment && fail() }));
    },
    spent: ({ calls }) => calls.length,
  },
  'exception from onIteration': {
    moments: (_, { result }) => [1, result.iterations],
    strike: (trial, last, context) =>
      throwing(trial, context, (fail) => ({
        options: { onIteration: ({ iteration }) => iteration === last && fail() },
      })),
    spent: ({ iterates }) => iterates.length,
  },
};

export function strikeAt(trial, whole, name, moment) {
  const { status, strike, spent } = STRIKES[name];
  const context = `${name} at ${moment}`;
  const outcome = strike(trial, moment, context);
  const given = outcome.result?.status;
  // A limit may also strike the calls that follow the verdict, for statistics or a diagnosis, and leave it standing.
  const followsVerdict =
    status && given === whole.result.status && outcome.result.iterations === whole.result.iterations;
  if (given !== status && !followsVerdict) return report(trial, 'limit ignored', `the status is ${given}`, context);
  const end = spent(outcome) ?? moment;
  report(trial, 'limit ignored', end !== moment && `the run ended at ${end}`, context);
}

/**
 * All properties on one problem: a whole run, and unless `isOnce`, for some a strike at a random moment, and for a
 * default a restatement.
 */
export function examine(trial, isOnce = false) {
  const { draw, row } = trial;
  const whole = solve(trial);
  trial.isConfirmed = whole.isConfirmed === true;
  trial.result = whole.result;
  if (!whole.result || isOnce) return;
  const name = draw.pick(Object.keys(STRIKES));
  const [first, last] = STRIKES[name].moments(trial, whole);
  if (first <= last && draw.chance(0.3)) strikeAt(trial, whole, name, draw.integer(first, last));
  if (!row.method && draw.chance(0.5)) restate(trial, whole, draw.pick(Object.keys(RESTATEMENTS)));
}

/** Runs `work` on each trial under a watchdog, which also ends a loop within WebAssembly. */
export function watch(trials, work, timeout = 30_000) {
  const { now } = performance;
  let done = 0;
  // A watchdog is a thread, so one serves all the trials.
  globalThis.watched = () => {
    for (; done < trials.length; done++) work(trials[done]);
  };
  try {
    runInThisContext('watched()', { timeout });
  } catch (error) {
    if (error.code !== 'ERR_SCRIPT_EXECUTION_TIMEOUT') throw error;
    performance.now = now;
    report(trials[done], 'hang', `no end within ${timeout} ms`);
    watch(trials.slice(done + 1), work, timeout);
  }
  return trials;
}
