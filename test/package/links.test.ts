import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { describe, expect, it } from 'vitest';
import { projectPath } from '../support/environment.js';

const withoutBlocks = (page: string) => page.replace(/^[ \t]*(`{3,})[^]*?^[ \t]*\1[ \t]*$/gm, '');

/** The relative targets of a page's links and pictures: inline, by reference or in HTML. */
function targetsOf(page: string): string[] {
  const prose = withoutBlocks(page).replace(/`[^`]*`/g, '');
  return [...prose.matchAll(/(?:\]\(|^\[[^\]]+\]: +|\b(?:src|href)=")([^\s)"]+)/gm)]
    .map((match) => match[1]!)
    .filter((target) => !URL.canParse(target));
}

/** The anchors that GitHub gives a page's headings. */
function anchorsOf(page: string): string[] {
  return [...withoutBlocks(page).matchAll(/^#+ (.*\S)/gm)].map((match) =>
    match[1]!
      .toLowerCase()
      .replace(/[^\p{L}\p{N}_ -]/gu, '')
      .replaceAll(' ', '-'),
  );
}

function brokenTargets(name: string, page: string): string[] {
  return targetsOf(page).filter((target) => {
    const url = new URL(target, pathToFileURL(projectPath(name)));
    if (!existsSync(url)) return true;
    if (url.hash === '' || !url.pathname.endsWith('.md')) return false;
    return !anchorsOf(readFileSync(url, 'utf8')).includes(decodeURIComponent(url.hash.slice(1)));
  });
}

const read = (name: string) => readFileSync(projectPath(name), 'utf8');
const manual = readdirSync(projectPath('docs'))
  .filter((name) => name.endsWith('.md'))
  .map((name) => `docs/${name}`);

describe('the links of the manual', () => {
  it.each(['README.md', ...manual])('resolve in %s', (name) => {
    expect(brokenTargets(name, read(name))).toEqual([]);
  });

  it('lead from the README to every page', () => {
    const targets = targetsOf(read('README.md'));
    expect(manual.filter((name) => !targets.includes(name))).toEqual([]);
  });

  it('are found broken when a page, a picture or a heading is missing', () => {
    const page = [
      '[fine](../README.md#limits) [outside](https://example.org/none) `code[0](none)`',
      '[page](none.md) ![picture](none.svg) <img src="none.png"> [heading](../README.md#none)',
      '[reference]: none.ts',
    ].join('\n');
    const broken = ['none.md', 'none.svg', 'none.png', '../README.md#none', 'none.ts'];
    expect(brokenTargets('docs/page.md', page)).toEqual(broken);
  });
});
