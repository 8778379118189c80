/** What the pages point to exists: files, headings and npm scripts. */
import { existsSync, readFileSync } from 'node:fs';
import { posix } from 'node:path';
import Slugger from 'github-slugger';
import { describe, expect, test } from 'vitest';
import { fromRoot } from '../../../scripts/paths.js';
import { pages } from './pages.js';

const { scripts } = JSON.parse(readFileSync(fromRoot('package.json'), 'utf8'));
const SOURCE_PATH = /(?<![\w/.])(?:assembly|bench|bindings|docs|examples|playground|scripts|src|test)\/[\w./-]*/g;

const anchors = new Map(
  pages.map(({ path, ofType }) => {
    const slugger = new Slugger();
    return [path, ofType('heading').map(({ text }) => slugger.slug(text))];
  }),
);

/** The links of a page within the repository, each with its file relative to the root. */
function linksOf({ path, ofType }) {
  return ofType('link', 'image')
    .filter(({ href }) => !/^[a-z]+:/.test(href))
    .map(({ href }) => {
      const [file, anchor] = href.split('#');
      return { href, anchor, file: file ? posix.join(posix.dirname(path), file) : path };
    });
}

describe.each(pages)('$path', (page) => {
  const isShell = ({ type, lang }) => type === 'codespan' || lang === 'sh';
  const commands = page.tokens
    .filter(isShell)
    .map(({ text }) => text)
    .join('\n');

  test('names only files, headings and npm scripts that exist', () => {
    const leads = ({ file, anchor }) => existsSync(fromRoot(file)) && (!anchor || anchors.get(file)?.includes(anchor));
    const links = linksOf(page)
      .filter((link) => !leads(link))
      .map(({ href }) => href);
    const paths = (commands.match(SOURCE_PATH) ?? []).filter((path) => !existsSync(fromRoot(path)));
    const shell = page
      .ofType('code')
      .map(({ text }) => text)
      .join('\n');
    const names = (shell.match(/(?<=npm run )[\w:-]+/g) ?? []).filter((name) => !Object.hasOwn(scripts, name));
    expect([...links, ...paths, ...names]).toEqual([]);
  });
});

test('every page can be reached from the README', () => {
  // A set's iterator also visits what is added on the way.
  const reached = new Set(['README.md']);
  for (const path of reached) {
    for (const { file } of pages.filter((page) => page.path === path).flatMap(linksOf)) reached.add(file);
  }
  expect(pages.map(({ path }) => path).filter((path) => !reached.has(path))).toEqual([]);
});
