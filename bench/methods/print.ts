import { formatTable } from '../../scripts/table.js';
import type { Table } from './tables.js';

/** Prints a table for the terminal or as Markdown, unless it has only its header. */
export function print({ title, rows, notes }: Table, asMarkdown: boolean): void {
  if (rows.length < 2) return;
  const blocks = asMarkdown
    ? [`### ${title}`, markdownOf(rows), notes.map((note) => `- ${note}`).join('\n')]
    : [title, formatTable(rows), notes.join('\n')];
  console.log(`\n${blocks.filter(Boolean).join('\n\n')}`);
}

function markdownOf([header, ...body]: Table['rows']): string {
  const rule = header.map((_, j) => (body.every((row) => /^(-?\d|$)/.test(String(row[j]))) ? '--:' : '---'));
  return [header, rule, ...body].map((row) => `| ${row.join(' | ')} |`).join('\n');
}
