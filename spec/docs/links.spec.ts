import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { manifest, pages, parsePage, read, root } from './pages.js';

function relativeLinksIn(page: string): string[] {
  return parsePage(page)
    .flatMap((token) => token.children ?? [token])
    .flatMap((token) =>
      token.type.startsWith('html')
        ? [...token.content.matchAll(/\b(?:href|src)="([^"]*)"/g)].map(([, link]) => link)
        : (token.attrGet('href') ?? token.attrGet('src') ?? []),
    )
    .filter((link) => !/^[a-z]+:/.test(link));
}

/** The anchors that GitHub gives a page's headings. */
function anchorsIn(page: string): string[] {
  const slugs = parsePage(page)
    .filter((_, index, tokens) => tokens[index - 1]?.type === 'heading_open')
    .map(({ children }) => children.map(({ content }) => content).join(''))
    .map((title) => title.toLowerCase().replace(/[^\p{L}\p{N} _-]/gu, ''))
    .map((title) => title.replaceAll(' ', '-'));
  return slugs.map((slug, index) => {
    const repeats = slugs.slice(0, index).filter((earlier) => earlier === slug).length;
    return repeats ? `${slug}-${repeats}` : slug;
  });
}

function resolves(page: string, link: string): boolean {
  const [file, anchor] = decodeURI(link).split('#');
  const target = file ? join(dirname(page), file) : page;
  // The API reference is generated, so a reader of the repository does not have it.
  if (target.startsWith('docs/api') || !existsSync(join(root, target))) return false;
  return !anchor || !target.endsWith('.md') || anchorsIn(target).includes(anchor);
}

it.each(pages)('every relative link in %s resolves', (page) => {
  expect(relativeLinksIn(page).filter((link) => !resolves(page, link))).toEqual([]);
});

it.each(pages)('every npm script that %s names exists', (page) => {
  const named = [...read(page).matchAll(/npm run (?:-s |--silent )?(\w[\w:-]*)/g)].map(([, name]) => name);
  expect(named.filter((name) => !(name in manifest.scripts))).toEqual([]);
});

it('the README links to every page of the manual', () => {
  const linked = relativeLinksIn('README.md').map((link) => link.split('#')[0]);
  expect(pages.filter((page) => page.startsWith('docs/') && !linked.includes(page))).toEqual([]);
});

it('a link to a missing file or heading does not resolve', () => {
  expect(resolves('docs/recipes.md', '#a-websocket-feed')).toBe(true);
  expect(resolves('docs/recipes.md', '#no-such-heading')).toBe(false);
  expect(resolves('docs/recipes.md', 'no-such-page.md')).toBe(false);
});
