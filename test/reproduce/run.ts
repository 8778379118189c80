// npm run reproduce [-- name…]: prints each paper's figures beside ours, and fails outside the stated tolerance.
//
// A file of papers/ exports `citation` and `tables()`, which gives { title, note, header, rows } for each table. A row
// is { cells, holds }, and `holds` is undefined for a row that is shown but not held to anything.
import { readdirSync } from 'node:fs';
import { formatTable } from '../../scripts/table.js';

const folder = new URL('papers/', import.meta.url);
const papers = readdirSync(folder).map((file) => file.replace(/\.ts$/, ''));
const chosen = process.argv.length > 2 ? process.argv.slice(2) : papers;
const unknown = chosen.find((name) => !papers.includes(name));
if (unknown) {
  console.error(`There is no paper "${unknown}". The papers are ${papers.join(', ')}.`);
  process.exit(2);
}

const verdicts = [];
for (const name of chosen) {
  const { citation, tables } = await import(new URL(`${name}.ts`, folder).href);
  console.log(`\n# ${name}\n${citation}`);
  for (const { title, note, header, rows } of tables()) {
    const verdictOf = (holds) => (holds === undefined ? '' : holds ? 'ok' : 'FAILED');
    const lines = rows.map(({ cells, holds }) => [...cells, verdictOf(holds)]);
    console.log(`\n${title}\n${note}\n\n${formatTable([[...header, 'Result'], ...lines])}`);
    verdicts.push(...rows.map(({ holds }) => holds));
  }
}

const count = (verdict) => verdicts.filter((holds) => holds === verdict).length;
console.log(`\n${count(true)} passed, ${count(false)} failed`);
if (count(false) > 0 || count(true) === 0) process.exitCode = 1;
