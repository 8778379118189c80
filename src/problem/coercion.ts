/**
 * Names a common cause of an error at the start: a callback that uses the whole array or record of variables as a
 * number, which gives NaN or a string. To watch for that would slow every call, so the start is tried again after the
 * error, with arguments that notice the conversion.
 */
import { type UserPoint, Variables } from '../api/input/variables.js';
import type { Monitor } from '../run/monitor.js';
import type { Task } from '../run/task.js';
import type { Setting } from './setting.js';

/** How the checks of the callbacks' results report a NaN at the start, or a string. */
const SYMPTOMS = ['NaN at the start', 'NaN at its first call', 'but is the string', 'but returned the string'];

/** Runs from the setting. If that fails at the start and a conversion is why, the error says so. */
export function* explainCoercion<Result>(setting: Setting, run: (from: Setting) => Task<Result>): Task<Result> {
  try {
    return yield* run(setting);
  } catch (error) {
    const { monitor, variables } = setting;
    // The error may be an overflow of the stack, which leaves no room to compile a regular expression.
    const isOurs = error instanceof RangeError || error instanceof TypeError;
    const isSymptom = isOurs && SYMPTOMS.some((symptom) => error.message.includes(symptom));
    const convertsWell = !variables.names && variables.count === 1;
    if (!isSymptom || convertsWell || monitor.iterations > 0) throw error;

    const watched = new WatchedVariables(variables, monitor);
    try {
      yield* run({ ...setting, variables: watched });
    } catch {
      // The first error is the one to report.
    }
    if (!watched.wasConverted) throw error;
    const Kind = error instanceof RangeError ? RangeError : TypeError;
    throw new Kind(`${error.message.replace(/\.?$/, '.')} ${advice(variables)}`, { cause: error });
  }
}

function advice({ names, count }: Variables): string {
  const entries = names ? names.slice(0, 2) : ['a', 'b'];
  const list = entries.join(', ') + (count > 2 ? ', …' : '');
  const [whole, pattern] = names ? ['record', `{ ${list} }`] : ['array', `[${list}]`];
  return `A callback used the whole ${whole} of variables as a number. Take it apart, as in (${pattern}) => ….`;
}

/** Ends the second try at the first conversion, or once it has made as many calls as the first try. */
class WatchedVariables extends Variables {
  wasConverted = false;
  private readonly mostCalls: number;

  constructor(
    { start, names }: Variables,
    private readonly monitor: Monitor,
  ) {
    super(start, names);
    this.mostCalls = 2 * countCalls(monitor);
  }

  override toArgument(values: Float64Array): UserPoint {
    if (this.wasConverted || countCalls(this.monitor) > this.mostCalls) throw new Error('The second try is over');
    const point = this.present(values);
    const value = (hint: string): string => {
      // A template literal or String(x) asks for text on purpose.
      this.wasConverted ||= hint !== 'string';
      return point instanceof Float64Array ? point.join() : '[object Object]';
    };
    return Object.defineProperty(point, Symbol.toPrimitive, { value });
  }
}

function countCalls({ evaluations }: Monitor): number {
  return (Object.values(evaluations) as number[]).reduce((sum, count) => sum + count, 0);
}
