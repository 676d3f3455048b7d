import { readdirSync, readFileSync } from 'node:fs';
import type { CompilerMessage } from '../support/compile.js';
import { projectPath } from '../support/environment.js';

export interface Block {
  /** The page's line that holds the opening fence, from 1. */
  readonly line: number;
  readonly code: string;
  /** What `// error: TEXT` comments demand of the compiler, by the block's own line. */
  readonly errors: readonly { readonly line: number; readonly text: string }[];
}

/** The TypeScript blocks of a Markdown page. */
export function blocksOf(page: string): Block[] {
  const fenced = /^[ \t]*(`{3,})(\w*).*\r?\n([^]*?)^[ \t]*\1[ \t]*$/gm;
  return [...page.matchAll(fenced)]
    .filter((match) => match[2] === 'ts' || match[2] === 'typescript')
    .map((match) => {
      const code = match[3]!;
      const errors = code.split('\n').flatMap((source, index) => {
        const text = /\/\/ error: (.*\S)/.exec(source)?.[1];
        return text === undefined ? [] : [{ line: index + 1, text }];
      });
      return { line: page.slice(0, match.index).split('\n').length, code, errors };
    });
}

/** Those of the README and all of docs/. */
export function blocksOfManual(): (Block & { readonly page: string })[] {
  const manual = readdirSync(projectPath('docs'), { recursive: true, encoding: 'utf8' });
  return [...readdirSync(projectPath()), ...manual.map((name) => `docs/${name}`)]
    .filter((page) => page.endsWith('.md'))
    .flatMap((page) => blocksOf(readFileSync(projectPath(page), 'utf8')).map((block) => ({ page, ...block })));
}

/** Where the compiler and a block's comments disagree, by the page's line. */
export function disagreements(block: Block, messages: readonly CompilerMessage[]): string[] {
  const unexpected = messages.filter(({ line }) => !block.errors.some((error) => error.line === line));
  const unmet = block.errors.flatMap(({ line, text }) => {
    const said = messages.filter((message) => message.line === line).map((message) => message.text);
    if (said.some((message) => message.includes(text))) return [];
    return [{ line, text: `expected an error with "${text}", but got ${said.join('; ') || 'none'}` }];
  });
  return [...unexpected, ...unmet].map(({ line, text }) => `line ${block.line + line}: ${text}`);
}
