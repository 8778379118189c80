// What the figures of the docs share.

/** A middle tone, which stands out on white and on black alike, as the background is the page's. */
export const INK = '#79818b';

export function svg(width: number, height: number, title: string, elements: string[]): string {
  const frame = `width="${width}" height="${height}" viewBox="0 0 ${width} ${height}"`;
  const font = `font-family="system-ui, sans-serif" font-size="13" fill="${INK}"`;
  const content = [`<title>${title}</title>`, ...elements].join('\n');
  return `<svg xmlns="http://www.w3.org/2000/svg" role="img" ${frame} ${font}>\n${content}\n</svg>\n`;
}

export function text(x: number, y: number, content: string, anchor: 'start' | 'middle' | 'end'): string {
  return `<text x="${x}" y="${y}" text-anchor="${anchor}">${content}</text>`;
}
