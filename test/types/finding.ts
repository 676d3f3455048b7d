export interface Finding {
  /** From the project's root, with forward slashes; empty for a fault of the whole run. */
  readonly file: string;
  readonly line: number;
  readonly text: string;
}

/** Reads one message of the compiler's plain output. */
export function parse(message: string): Finding[] {
  if (message.trim() === '') return [];
  const [, file = '', line = 0, text = message] = /^(.+?)\((\d+),\d+\): ([^]*)/.exec(message) ?? [];
  return [{ file, line: Number(line), text: text.trim() }];
}

export function format({ file, line, text }: Finding): string {
  return file === '' ? text : `${file}:${line}: ${text}`;
}
