import { blocksOfManual } from '../package/doc-blocks.js';

/** The manual's programs as modules that export all they declare, so that each inferred type must have a name. */
export function manualModules(): Map<string, string> {
  const programs = blocksOfManual().filter(({ errors }) => errors.length === 0);
  return new Map(
    programs.map(({ page, line, code }) => [
      `manual/${page.replace(/\W/g, '-')}-${line}.ts`,
      code.replace(/^(?=(const|let|function|class|interface) )/gm, 'export '),
    ]),
  );
}
