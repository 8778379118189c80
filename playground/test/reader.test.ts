import { describe, expect, test } from 'vitest';
import { decode } from '../src/data/decode.js';
import { readNumber } from '../src/data/numbers.js';
import { defaultChoice, readPoints } from '../src/data/points.js';
import { readTable } from '../src/data/table.js';

function read(text, { mark, ...options } = {}) {
  const table = readTable(text, options);
  const choice = defaultChoice(table);
  const { points, ...words } = readPoints(table, choice, mark);
  return { ...points, ...words, names: [choice.x.name, choice.y.name] };
}

const VALUES = { x: [1, 2, 3], y: [0.5, -1.25, 1234.5] };

describe('the same table', () => {
  test.each(
    Object.entries({
      commas: 't,v\n1,0.5\n2,-1.25\n3,1234.5',
      'commas and spaces': 't, v\n1, 0.5\n2, -1.25\n3, 1234.5\n',
      tabs: 't\tv\n1\t0.5\n2\t-1.25\n3\t1234.5',
      'tabs with decimal commas': 't\tv\n1\t0,5\n2\t-1,25\n3\t1234,5',
      'semicolons with decimal commas': 't;v\n1;0,5\n2;-1,25\n3;1.234,5',
      'aligned spaces': '  t       v\n  1     0.5\n  2   -1.25\n  3  1234.5',
      'spaces with decimal commas': 't v\n1,0 0,5\n2,0 -1,25\n3,0 1234,5',
      bars: 't|v\n1|0.5\n2|-1.25\n3|1234.5',
      quotes: '"t","v"\n"1","0.5"\n"2","-1.25"\n"3","1,234.5"',
      'quoted decimal commas': 't,v\n1,"0,5"\n2,"-1,25"\n3,"1234,5"',
      'a byte-order mark and CRLF': '\uFEFFt,v\r\n1,0.5\r\n2,-1.25\r\n3,1234.5\r\n',
      'CR alone': 't,v\r1,0.5\r2,-1.25\r3,1234.5',
      'a sep= line': 'sep=;\nt;v\n1;0,5\n2;-1,25\n3;1234,5',
      'a title': 'Run 3, of 2024\n\nt,v\n1,0.5\n2,-1.25\n3,1234.5',
      'settings above the header': 'Gain,20\nRange,0,10\nt,v\n1,0.5\n2,-1.25\n3,1234.5',
      'empty rows and columns': ';;;;\n;t;;v;\n;1;;0,5;\n;;;;\n;2;;-1,25;\n\n;3;;1234,5;\n;;;;',
      'spaces in thousands, and a Unicode minus': 't\tv\n1\t0,5\n2\t−1,25\n3\t1\u202F234,5',
      exponents: 't,v\n+1,5E-01\n2.,-.125e1\n3,1.2345D+03',
      'a header in a comment': '# made by 2 runs\n# t v\n1 0.5\n2 -1.25\n# 7 8\n3 1234.5',
      'an index without a name': ',t,v\n0,1,0.5\n1,2,-1.25\n2,3,1234.5',
      'a column of notes': 'note,t,v\n"a; b\nc",1,0.5\n,2,-1.25\n"say ""so""",3,1234.5',
    }),
  )('with %s', (_, text) => {
    expect(read(text)).toMatchObject({ ...VALUES, names: ['t', 'v'] });
  });
});

test('says how it read the text', () => {
  expect(read('Run 3\nt;v\n1;0,5\n2;1.234').summary).toBe(
    '2 points from rows 3 to 4: separated by semicolons, decimal commas, header in row 2.',
  );
  expect(read('1 2\n3 4')).toMatchObject({ x: [1, 3], summary: expect.stringContaining('spaces, no header') });
});

test('keeps units with their names', () => {
  expect(read('t (s) v [m/s]\n1 2\n3 4').names).toEqual(['t (s)', 'v [m/s]']);
  expect(read('t,v\n(s),(m/s)\n1,2\n3,4').names).toEqual(['t (s)', 'v (m/s)']);
});

test('chooses the columns by their names, and else by their order', () => {
  expect(read('t,v,std dev\n1,2,0.1\n3,4,0.2').sigma).toEqual([0.1, 0.2]);
  expect(read('sigma,y,x\n0.1,2,1\n0.2,4,3')).toMatchObject({ x: [1, 3], y: [2, 4], sigma: [0.1, 0.2] });
  expect(read('step,error\n1,2\n3,4')).toMatchObject({ y: [2, 4], sigma: undefined });
  expect(read('t,v,current\n1,2,0.1\n3,4,0.2').sigma).toBeUndefined();
});

test('accounts for every row that is not fitted', () => {
  const { rows, notes } = read('Title\nt,v\n1,\n2,5\n# pause\n3,#N/A\n4,6\n5\nSource: a book');
  expect(rows).toEqual([4, 7]);
  expect(notes).toEqual([
    'Not read as data: row 1 “Title”, row 5 “# pause”, row 9 “Source: a book”.',
    'Left out for a missing value: rows 3, 6, 8.',
  ]);
});

test('a header of numbers can be declared', () => {
  expect(read('0,2020\n1,5\n2,6', { firstRowIsHeader: true })).toMatchObject({ y: [5, 6], names: ['0', '2020'] });
});

describe('a number that could be read in two ways', () => {
  test.each(['1\t1,234\n2\t2,345', '1;1.234\n2;2.345', '1,"1,234"\n2,987', '1 1.234\n2 5'])(
    'in %j is refused',
    (text) => {
      expect(() => read(text)).toThrow(/^Row 1, column 2: “1[.,]234” is .* Choose the decimal mark\.$/);
    },
  );

  test('follows the chosen mark', () => {
    expect(read('1\t1,234\n2\t5', { mark: 'comma' }).y).toEqual([1.234, 5]);
    expect(read('1\t1,234\n2\t5', { mark: 'point' }).y).toEqual([1234, 5]);
  });

  test('follows the other numbers, and is then quoted', () => {
    expect(read('1\t1,234\n2\t0,567').y).toEqual([1.234, 0.567]);
    expect(read('1.5\t1,234\n2\t5')).toMatchObject({
      y: [1234, 5],
      notes: ['Row 1, column 2: “1,234” is read as 1234.'],
    });
  });

  test('has a decimal point between plain commas', () => {
    expect(read('1,1.234\n2,2.345').y).toEqual([1.234, 2.345]);
  });
});

test.each([
  ['', 'There are no data'],
  ['1\n2\n3', 'no row has two. Row 2 has only “2”'],
  ['t;v\n1,5;€2,5\n2,5;€3,5', 'Row 2, column 2: “€2,5” is not a number'],
  ['t,v\n1,oops\n2,3\n3,4', 'Row 2, column 2 “v”: “oops” is not a number.'],
  ['1,oops\n2,3\n3,4', 'Row 1, column 2: “oops” is not a number.'],
  ['t,v\n1,2\n2,3\n3,<0.1', 'Row 4, column 2 “v”: “<0.1” is not a number.'],
  ['t,v\n1,2\nt,v\n3,4', 'Row 3, column 1 “t”: “t” is not a number.'],
  ['t,v\n1,2\n2,1e999', '“1e999” is beyond the range of numbers'],
  ['t;v\n1;2,5\n2;3.5', 'Row 3, column 2 “v”: “3.5” has a decimal point, but “2,5” in row 2 has a decimal comma'],
  ['t,v\n1,987\n2,1,234', 'Row 3, “2,1,234”, has 3 cells, but the header in row 1 has 2'],
  ['t,v,note\n1,987,\n2,1,234,\n3,5,', 'Row 3, “2,1,234”, has 4 cells'],
  ['t,v\n1,5,2,5\n2,5,3,5', 'has 4 cells, but the header in row 1 has 2'],
  ['1 2 3\n4 6\n7 8 9', 'Row 2, “4 6”, has 2 cells, but other rows have 3'],
  ['t,v\n1,2\n2,"3\n4,5', 'Row 3 has a quotation mark that is not closed'],
  ['id,t,v\na,1,2\nb,2,3\nTotal,3,5', 'Row 4 is labelled “Total”'],
  ['t,v,sigma\n1,2,1\n2,3,0', 'Row 3, column 3 “sigma”: “0” cannot be a standard deviation'],
  ['1,5 200,5\n2,5 300,5', 'could be cut at its commas or at its spaces'],
])('%j is refused: %s', (text, message) => {
  expect(() => read(text)).toThrow(message);
});

test.each(['', '-', '1,', '1,23,4', '0,123.5', '1.2.3', '0x10', '1e', 'Infinity', '12%', '1 2', '2024-01-02'])(
  '%j is no number with either mark',
  (cell) => expect([readNumber(cell, 'point'), readNumber(cell, 'comma')]).toEqual([undefined, undefined]),
);

test.each([
  ["1'234.5", 1234.5],
  ['12,34,567.5', 1234567.5],
  ['1e−3', 0.001],
  ['0.1234567890123456789', 0.12345678901234568],
])('%j is %d', (cell, value) => expect(readNumber(cell, 'point')).toBe(value));

describe('a file', () => {
  const text = 'µ;°C\n1;2';

  test.each([
    ['UTF-8', Buffer.from(`\uFEFF${text}`)],
    ['UTF-16', Buffer.from(`\uFEFF${text}`, 'utf16le')],
    ['UTF-16', Buffer.from(`\uFEFF${text}`, 'utf16le').swap16()],
    ['UTF-16', Buffer.from(text, 'utf16le')],
    ['Windows-1252', Buffer.from(text, 'latin1')],
  ])('in %s is decoded', (encoding, bytes) => expect(decode(bytes)).toEqual({ text, encoding }));

  test('that is not text is refused', () => {
    expect(() => decode(Buffer.from('PK\x03\x04rest'))).toThrow('Save the sheet as CSV');
    expect(() => decode(Buffer.from('\x89PNG\r\n\x1a\n\0\0\0\rIHDR', 'latin1'))).toThrow('not text');
  });
});
