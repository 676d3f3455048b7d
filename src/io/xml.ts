import { describe } from '../base/describe.js';
import { BarchanError } from '../base/errors.js';

/** A name from a mesh, where the user cannot easily mend what XML refuses, with U+FFFD for each such character. */
export function printable(name: string): string {
  return name.replace(/[\p{Cc}\p{Cs}\ufffe\uffff]/gu, '\ufffd');
}

/** `text` as it must stand in an XML attribute or element to be read back unchanged. */
export function escapeXml(text: string): string {
  const forbidden = /[^\t\n\r\u0020-\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/u.exec(text)?.[0];
  if (forbidden !== undefined) {
    const code = forbidden.charCodeAt(0).toString(16).toUpperCase().padStart(4, '0');
    throw new BarchanError(
      'invalid-argument',
      `XML cannot hold the character U+${code}; take it out of ${describe(text)}`,
    );
  }
  return text.replace(/[<>&"'\t\n\r]/g, (character) => `&#${character.charCodeAt(0)};`);
}
