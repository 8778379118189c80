import { expect, test } from 'vitest';
import { numberOf, open } from './page.js';

const LINE = 't\tv\n0\t1.1\n1\t2.9\n2\t5.1\n3\t6.9';
const CURVE = '#fit-chart [aria-label=line]';

async function openWith(data, formula) {
  const view = await open('fit');
  await view.field('Data').fill(data);
  await view.field('Formula').fill(formula);
  return view;
}

async function openFile(page, name, buffer) {
  const [chooser] = await Promise.all([page.waitForEvent('filechooser'), page.getByText('Open a file').click()]);
  await chooser.setFiles({ name, mimeType: 'text/csv', buffer });
  await page.locator('#reading, #data-error').getByText(name).waitFor();
}

test('opens with an example solved, under a policy without eval or inline code', async () => {
  const { response, status, rows, count } = await open('fit');
  expect(response.headers()['content-security-policy']).toMatch(
    /^default-src 'none'; script-src 'self' 'wasm-unsafe-eval';/,
  );
  expect(await status()).toMatch(/^converged/);
  // The example is simulated from these.
  const truth = { a: 5, k: 0.3, w: 2.2, phase: -0.6 };
  const table = await rows();
  expect(table.map(([name]) => name)).toEqual(Object.keys(truth));
  for (const [name, value, error] of table)
    expect(Math.abs(numberOf(value) - truth[name])).toBeLessThan(2 * numberOf(error));
  expect(await count('#fit-chart circle')).toBe(60);
  expect(await count('#residual-chart circle')).toBe(60);
  expect(await count('#fit-chart [aria-label=area]')).toBe(2);
});

test('the other examples converge, the last to its certified values', async () => {
  const { field, status, rows } = await open('fit');
  for (const index of [1, 2, 3]) {
    await field('Example').selectOption({ index });
    expect(await status()).toMatch(/^converged/);
  }
  expect((await rows())[1].slice(0, 3)).toEqual(['b', '6181.3', '23.3']);
});

test('fits a typed formula, with starts and bounds', async () => {
  const { page, field, status, rows } = await openWith(LINE, 'y = m*x + b');
  await status();
  // By hand: the slope is 9.8/5, with the error √(0.016/5).
  expect((await rows()).map((row) => row.slice(0, 3))).toEqual([
    ['m', '1.9600', '0.0566'],
    ['b', '1.0600', '0.106'],
  ]);

  await field('The upper bound of m').fill('1.5');
  await status();
  expect((await rows())[0]).toEqual(['m', '1.5000', '–', 'on its bound']);
  expect(await page.textContent('#fit-report code')).toContain('{ m: 1, b: 1 }, { upper: { m: 1.5 } }');

  await field('The start of b').fill('1,5');
  await status();
  expect(await page.textContent('#parameters-error')).toMatch(/^The start of b is “1,5”/);
});

test('a ready model needs no start, and can be edited into a formula', async () => {
  const { field, status, rows } = await openWith(LINE, 'a * x');
  await field('Model').selectOption('Straight line');
  await status();
  expect((await rows()).map((row) => row[1])).toEqual(['1.0600', '1.9600']);
  await field('Formula').fill('c0 + c1 * x + c2 * x^2');
  expect(await status()).toMatch(/^converged/);
  expect(await field('The start of c1').inputValue()).toBe('1.96');
});

test('fits the chosen columns, weighted by σ', async () => {
  const { field, status, rows } = await openWith('id;v;t;w\n7;2;1;1\n8;8;2;2', 'a * x');
  await status();
  for (const [label, name] of [
    ['x column', 't'],
    ['y column', 'v'],
    ['σ column', 'w'],
  ])
    await field(label).selectOption({ label: name });
  await field('σ is absolute').check();
  await status();
  // Σ(xy/σ²)/Σ(x²/σ²) = 6/2, with the error 1/√2.
  expect((await rows())[0].slice(1, 3)).toEqual(['3.0000', '0.707']);
});

test('a fault is named in place, and takes the old result away', async () => {
  const { page, field, status, rows, count } = await open('fit');
  await status();
  await field('Formula').fill('a * 2x');
  expect(await status()).toMatch(/^Check the input/);
  expect(await page.textContent('#formula-error')).toMatch(/column 6 .* write 2\*x/);
  expect(await field('Formula').getAttribute('aria-invalid')).toBe('true');
  expect([await rows(), await count(CURVE), await count('#fit-chart circle')]).toEqual([[], 0, 60]);

  await field('Data').fill('t,v\n1,2\n2,two\n3,4');
  await status();
  expect(await page.textContent('#data-error')).toBe('Row 3, column 2 “v”: “two” is not a number.');
  expect(await count('#fit-output svg')).toBe(0);
});

test('an error of the solver names the row', async () => {
  const { field, status } = await openWith('Title\nt,v\n1,2\n-2,3\n3,4', 'a * log(x)');
  expect(await status()).toMatch(/^Not solved .*row 4/);
  await field('Model').selectOption('Power law');
  expect(await status()).toMatch(/^Not solved x in row 4 must not be negative/);
});

test('asks what 1,234 means, and asks again for the next data', async () => {
  const { page, field, status, rows } = await openWith('1\t1,234\n2\t2,468', 'a * x');
  expect(await status()).toContain('Choose the decimal mark');
  await field('Decimal mark').selectOption('comma');
  await status();
  expect((await rows())[0][1]).toBe('1.2340');
  await field('Data').selectText();
  for (const key of ['ControlOrMeta+C', 'ControlOrMeta+V']) await page.keyboard.press(key);
  expect(await status()).toContain('Choose the decimal mark');
  await field('Decimal mark').selectOption('comma');
  await openFile(page, 'next.tsv', Buffer.from('1\t5,000\n2\t10,000'));
  expect(await status()).toContain('Choose the decimal mark');
});

test('opens files in the encodings of Windows, and refuses a workbook', async () => {
  const { page, status, count } = await openWith(LINE, 'a * x');
  await openFile(page, 'wide.txt', Buffer.from('\uFEFFλ\tv\r\n1\t2,5\r\n2\t5', 'utf16le'));
  expect(await status()).toMatch(/^converged/);
  expect(await page.textContent('#reading')).toContain('“wide.txt”, in UTF-16');
  await openFile(page, 'old.csv', Buffer.from('\xb0C;\x80\r\n1;2,5\r\n2;5', 'latin1'));
  expect(await page.textContent('#y-column')).toBe('°C€');
  await openFile(page, 'book.xlsx', Buffer.from('PK\x03\x04'));
  expect(await status()).toContain('Save the sheet as CSV');
  expect(await count('#fit-output svg')).toBe(0);
});

test('markup in a file name, a title, a header, a cell or a formula stays text', async () => {
  const { page, field, status, count } = await openWith(LINE, 'a * x');
  const markup = '<img src=x><b>b</b>';
  await openFile(page, `${markup}.csv`, Buffer.from(`${markup}\n${markup},${markup}\n1,2\n2,4.1`));
  expect(await status()).toMatch(/^converged/);
  for (const id of ['reading', 'x-column', 'fit-chart', 'residual-chart'])
    expect(await page.textContent(`#${id}`)).toContain(markup);
  expect(await count('main img, main b')).toBe(0);

  await field('Data').fill(`1,2\n2,${markup}\n3,4`);
  await field('Formula').fill(markup);
  await status();
  for (const id of ['data-error', 'formula-error', 'fit-status'])
    expect(await page.textContent(`#${id}`)).toContain(markup);
  expect(await count('main img, main b')).toBe(0);
});

test('a long table is fitted whole, and its outlier is drawn', async () => {
  const lines = Array.from({ length: 20_000 }, (_, i) => `${i},${i === 12_345 ? 1e5 : 2 * i}`);
  const { page, status, count } = await openWith(LINE, 'a * x');
  await openFile(page, 'long.csv', Buffer.from(lines.join('\n')));
  await status();
  expect(await page.textContent('#fit-report dl')).toContain('freedom19999');
  expect(await count('#fit-chart circle')).toBeLessThan(1000);
  expect(await page.textContent('#fit-chart')).toContain('Row 12346: 12345, 100000');
});

test('Stop ends a run that would never end, and the next run works', async () => {
  // The real worker, but for a loop on one formula: no real fit is sure to last long enough.
  const hang =
    "self.addEventListener('message', ({ data }) => { if (data.job.model === 'forever * x') { console.log('hung'); for (;;); } });";
  const before = (page) =>
    page.route('**/worker.js', async (route) => {
      const response = await route.fetch();
      await route.fulfill({ response, body: hang + (await response.text()) });
    });
  const { page, field, status, rows, count } = await open('fit', { before });
  await status();
  await Promise.all([
    page.waitForEvent('console', (entry) => entry.text() === 'hung'),
    field('Formula').fill('forever * x'),
  ]);
  expect(await page.textContent('#fit-status')).toMatch(/^Solving… The faded result is of the earlier input/);
  expect(await page.$eval('#fit-chart', (node) => Number(getComputedStyle(node).opacity))).toBeLessThan(0.5);

  const workers = page.workers().length;
  await page.getByRole('button', { name: 'Stop' }).press('Enter');
  expect(await status()).toMatch(/^Stopped/);
  expect([await rows(), await count(CURVE)]).toEqual([[], 0]);
  expect(await page.evaluate('document.activeElement.id')).toBe('fit-solve');
  await expect.poll(() => page.workers().length).toBe(workers - 1);

  await field('Formula').fill('a + b * x');
  await page.keyboard.press('Enter');
  expect(await field('Formula').inputValue()).toBe('a + b * x');
  expect(await status()).toMatch(/^converged/);
});
