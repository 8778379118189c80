// An edge function that fits a formula to posted data. README.md beside it has the request and the commands.
import { type Bound, curveFit, type CurveData } from 'dogleg';

/**
 * The work of a request is at most of the order of the product of the last four. `timeLimit` cannot take their place,
 * since the clock of Cloudflare Workers stands still during a computation.
 */
const LIMITS = { bytes: 100_000, points: 2000, formulaLength: 300, parameters: 12, evaluations: 500 };

type Values = Record<string, number>;

interface Job {
  formula: string;
  data: CurveData<number[]>;
  start: Values;
  lower?: Bound<Values>;
  upper?: Bound<Values>;
}

const FIELDS = ['formula', 'data', 'start', 'lower', 'upper'];

export default {
  async fetch(request: Request): Promise<Response> {
    if (request.method !== 'POST') {
      return Response.json({ error: 'Send the fit as a POST' }, { status: 405, headers: { Allow: 'POST' } });
    }
    try {
      return Response.json(fit(readJob(await readBody(request))));
    } catch (error) {
      // Dogleg throws these two for bad input, with a message that names the cause. So do the readers below.
      if (!(error instanceof TypeError || error instanceof RangeError)) throw error;
      return Response.json({ error: error.message }, { status: 400 });
    }
  },
};

/** JSON turns NaN and Infinity into null. For a standard error, `parameterStatus` then tells why. */
function fit({ formula, data, start, lower, upper }: Job): object {
  const result = curveFit(formula, data, start, { lower, upper, maxEvaluations: LIMITS.evaluations });
  const { success, status, message, parameters, standardErrors, parameterStatus, sumOfSquares, rSquared } = result;
  return { success, status, message, parameters, standardErrors, parameterStatus, sumOfSquares, rSquared };
}

/** Counts the bytes as they arrive, since a chunked request has no Content-Length. */
async function readBody({ body }: Request): Promise<string> {
  if (!body) return '';
  const reader = body.getReader();
  const decoder = new TextDecoder();
  let text = '';
  let bytes = 0;
  for (let chunk = await reader.read(); !chunk.done; chunk = await reader.read()) {
    bytes += chunk.value.length;
    if (bytes > LIMITS.bytes) throw new RangeError(`The body may have at most ${LIMITS.bytes} bytes`);
    text += decoder.decode(chunk.value, { stream: true });
  }
  return text + decoder.decode();
}

/** Checks only what decides the cost of the fit. Dogleg checks the rest, such as that each entry is a number. */
function readJob(text: string): Job {
  const job = parseJson(text);
  if (!isRecord(job)) throw new TypeError('The body must be an object with formula, data and start');
  const unknown = Object.keys(job).find((field) => !FIELDS.includes(field));
  if (unknown !== undefined) throw new TypeError(`There is no field "${unknown}". The fields are ${FIELDS.join(', ')}`);

  const { formula, data, start } = job;
  if (typeof formula !== 'string') throw new TypeError('formula must be a string, such as "a * exp(-k * x)"');
  if (!isRecord(data) || !Array.isArray(data.y)) throw new TypeError('data must be an object with the arrays x and y');
  if (!isRecord(start)) throw new TypeError('start must be an object with a number for each parameter');

  requireAtMost('formula', formula.length, LIMITS.formulaLength, 'characters');
  requireAtMost('data', data.y.length, LIMITS.points, 'points');
  requireAtMost('start', Object.keys(start).length, LIMITS.parameters, 'parameters');
  return job as unknown as Job;
}

function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch (cause) {
    throw new TypeError(`The body is not JSON: ${(cause as SyntaxError).message}`, { cause });
  }
}

function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

function requireAtMost(name: string, count: number, limit: number, unit: string): void {
  if (count > limit) throw new RangeError(`${name} may have at most ${limit} ${unit}, but has ${count}`);
}
