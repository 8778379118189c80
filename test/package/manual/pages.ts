import { readFileSync } from 'node:fs';
import { marked } from 'marked';
import { fromRoot } from '../../../scripts/paths.js';
import { checkoutFiles } from '../commands.js';

/** Every Markdown file of the repository, with its tokens at any depth, in the order of the text. */
export const pages = checkoutFiles()
  .filter((path) => path.endsWith('.md'))
  .map((path) => {
    const text = readFileSync(fromRoot(path), 'utf8');
    const tokens = [];
    marked.walkTokens(marked.lexer(text), (token) => void tokens.push(token));
    return { path, text, tokens, ofType: (...types) => tokens.filter(({ type }) => types.includes(type)) };
  });
