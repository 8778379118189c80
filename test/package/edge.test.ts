import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, inject, test } from 'vitest';
import { fromRoot } from '../../scripts/paths.js';
import { run, tool } from './commands.js';

const folder = join(inject('consumer'), 'examples/edge');
const read = (name) => readFileSync(join(folder, name), 'utf8');
const job = JSON.parse(read('request.json'));
const MOST_BYTES = 100_000;
let workerd;
let url;

beforeAll(async () => {
  const [, bundling] = read('README.md').match(/^npx esbuild (.*)$/m);
  run(folder, fromRoot('node_modules/.bin/esbuild'), bundling.split(' '));
  // It takes a free port, and tells which on descriptor 3.
  const flags = ['--socket-addr', 'http=127.0.0.1:0', '--control-fd', '3'];
  const stdio = ['ignore', 'inherit', 'inherit', 'pipe'];
  workerd = spawn(tool('workerd'), ['serve', 'config.capnp', ...flags], { cwd: folder, stdio });
  const [event] = await once(workerd.stdio[3], 'data');
  url = `http://127.0.0.1:${JSON.parse(event).port}`;
}, 60_000);

afterAll(() => workerd?.kill('SIGKILL'));

async function send(body, method = 'POST') {
  // A server may close a connection whose body it did not read to the end, so none is reused.
  const response = await fetch(url, { method, body, duplex: 'half', headers: { Connection: 'close' } });
  return { code: response.status, ...(await response.json()) };
}

const withFields = (fields) => JSON.stringify({ ...job, ...fields });
const count = (length) => Array.from({ length }, (_, i) => i);
const startOf = (length) => Object.fromEntries(count(length).map((i) => [`c${i}`, 1]));

/** A stream goes out in chunks, without a Content-Length. */
function inChunks(text, size) {
  const bytes = Buffer.from(text);
  return ReadableStream.from(
    count(Math.ceil(bytes.length / size)).map((i) => bytes.subarray(i * size, (i + 1) * size)),
  );
}

test('fits the request of the example', async () => {
  // SciPy's curve_fit gives these.
  expect(await send(read('request.json'))).toMatchObject({
    code: 200,
    success: true,
    parameters: { a: expect.closeTo(4.063037, 5), k: expect.closeTo(0.311058, 5) },
    standardErrors: { k: expect.closeTo(0.008054, 5) },
  });
});

test('reads a character that two chunks share', async () => {
  const body = withFields({ formula: 'a * exp(-λ * x)', start: { a: 1, λ: 1 }, lower: 0 });
  expect(await send(inChunks(body, 1))).toMatchObject({ code: 200, parameters: { λ: expect.closeTo(0.311058, 5) } });
});

test('takes a request that is at every limit', async () => {
  const start = startOf(12);
  const formula = count(12)
    .map((i) => `c${i} * cos(${i} * x)`)
    .join(' + ')
    .padEnd(300);
  const data = { x: count(2000), y: count(2000).map((x) => 3 * Math.cos(5 * x)) };
  const answer = await send(JSON.stringify({ formula, data, start }).padEnd(MOST_BYTES));
  expect(answer).toMatchObject({ code: 200, success: true, parameters: { c5: expect.closeTo(3, 8) } });
});

test('ends a long fit at the limit on evaluations', async () => {
  // The way to the minimum is a valley that winds 160 times.
  const formula = '1e4 * x * (b - sin(a)) + 1000 - a';
  const body = JSON.stringify({ formula, data: { x: count(50), y: Array(50).fill(0) }, start: { a: 0, b: 1 } });
  expect(await send(body)).toMatchObject({ code: 200, success: false, status: 'evaluation-limit' });
});

test.each([
  ['a body that is too long', withFields({}).padEnd(MOST_BYTES + 1), 'at most 100000 bytes'],
  ['the same without a Content-Length', inChunks(withFields({}).padEnd(MOST_BYTES + 1), 4096), 'at most 100000 bytes'],
  ['too many points', withFields({ data: { x: count(2001), y: count(2001) } }), 'at most 2000 points, but has 2001'],
  ['a long formula', withFields({ formula: job.formula.padEnd(301) }), 'at most 300 characters, but has 301'],
  ['too many parameters', withFields({ start: startOf(13) }), 'at most 12 parameters, but has 13'],
  ['a limit of its own', withFields({ maxEvaluations: 1e9 }), 'no field "maxEvaluations"'],
  ['no body', undefined, 'not JSON'],
  ['broken JSON', '{"formula":', 'not JSON'],
  ['JSON that is no object', 'null', 'must be an object'],
  ['no formula', withFields({ formula: undefined }), 'formula must be a string'],
  ['data as pairs', withFields({ data: [[0, 1]] }), 'data must be an object'],
  ['a start without names', withFields({ start: [1, 1] }), 'start must be an object'],
  ['a slip in the formula', withFields({ formula: 'a * exp(-k x)' }), 'column 12'],
  ['a number as text', withFields({ data: { x: [0, 1, 2], y: [3, '2', 1] } }), 'y[1]'],
  ['columns of unequal length', withFields({ data: { x: count(5000), y: [3, 2, 1] } }), '5000'],
  ['a misspelt column', withFields({ data: { ...job.data, sigmas: 1 } }), 'sigmas'],
  ['crossed bounds', withFields({ upper: { k: -1 } }), 'upper'],
  ['a model that is not finite at the start', withFields({ formula: 'a * log(-k - x)' }), 'NaN'],
])('answers %s with a 400 that names the cause', async (_, body, cause) => {
  expect(await send(body)).toEqual({ code: 400, error: expect.stringContaining(cause) });
});

test('answers a GET with a 405', async () => {
  expect(await send(undefined, 'GET')).toEqual({ code: 405, error: expect.stringContaining('POST') });
});
