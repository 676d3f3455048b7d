/*
 * Finds functions that take the position for a number. It reads their text, since a trial call could have effects, and
 * since only a name tells (x, y) from (x, t). Where the text leaves a doubt, it finds nothing.
 */

const NAME = '[A-Za-z_$][\\w$]*';
const COMMENTS_AND_STRINGS = /\/\*[^]*?\*\/|\/\/.*|"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'|`(?:\\.|[^`\\])*`/g;
/** Plain parameters alone: brackets around the first show that the user knows it for a list. */
const SIGNATURE = new RegExp(`^(?:(${NAME})\\s*=>|[\\w$\\s]*\\(([\\w$\\s,]*)\\)\\s*(?:=>)?)([^]*)$`);
const FIRST_COORDINATE = /^(?:_\w*|[xXr]|x[01])$/;
const LATER_COORDINATE = /^(?:[yzYZ]|x[123]|theta|phi)$/;

/** What is wrong with the parameters of a function of position, and how to write them. */
interface ArgumentSlip {
  /** Such as "(x, y) =>". */
  readonly written: string;
  readonly meant: string;
  readonly position: string;
  /** The name of the second parameter, if it was meant for a coordinate. */
  readonly second: string | undefined;
}

export function argumentSlip(f: unknown, dimWorld: number): ArgumentSlip | undefined {
  if (typeof f !== 'function') return undefined;
  const match = SIGNATURE.exec(Function.prototype.toString.call(f).replace(COMMENTS_AND_STRINGS, ' '));
  const names: readonly string[] = (match?.[1] ?? match?.[2])?.match(/[\w$]+/g) ?? [];
  const [position, second] = names;
  if (position === undefined) return undefined;
  const body = match![3]!;
  const has = (pattern: string): boolean => new RegExp(pattern).test(body);
  const first = use(position);
  if (has(`${first}\\s*[[.]|\\.\\.\\.${position.replaceAll('$', '\\$')}(?![\\w$])|\\]\\s*=\\s*${first}`))
    return undefined;

  const written = `(${names.join(', ')}) =>`;
  const areCoordinates = FIRST_COORDINATE.test(position) && LATER_COORDINATE.test(second ?? '');
  const [coordinates, time] = names.at(-1) === 't' ? [names.slice(0, -1), ', t'] : [names, ''];
  if (areCoordinates && names.slice(1).some((name) => has(use(name))))
    return { written, meant: `([${coordinates.join(', ')}]${time}) =>`, position, second };

  // An inner function or an assignment may give the name another meaning.
  if (has(`=>|\\bfunction\\b|${first}\\s*=(?!=)|\\b(?:let|const|var)\\s+${first}`)) return undefined;
  const isMisused = has(asNumber(first, dimWorld));
  const meant = `([${position}]${second === undefined || areCoordinates ? '' : `, ${second}`}) =>`;
  return isMisused ? { written, meant, position, second: undefined } : undefined;
}

/** A pattern for a variable, but not for a property of its name. */
const use = (name: string): string => `(?<![\\w$.])${name.replaceAll('$', '\\$')}(?![\\w$])`;

/** A pattern for arithmetic that goes wrong with a list. One of a single number acts as that number, except in + and ===. */
function asNumber(x: string, dimWorld: number): string {
  const identity = `${x}\\s*[!=]==\\s*[-.\\d]`;
  if (dimWorld > 1) return `${identity}|${x}\\s*[-+*/%<>]|(?:[-+*/%]|[<>]=?)\\s*${x}|Math\\.\\w+\\(\\s*${x}`;
  return `${identity}|(?<![-+*/%]\\s*)${x}\\s*\\+|[\\w$)\\]]\\s*\\+\\s*${x}(?!\\s*[*/%])`;
}

/** The message for data that messages call `name`, if they have such a slip. */
export function describeArgumentSlip(name: string, f: unknown, dimWorld: number): string | undefined {
  const slip = argumentSlip(f, dimWorld);
  if (!slip) return undefined;
  const { written, meant, position, second } = slip;
  return (
    `${name} is written ${written} …, but a function gets the position as one list, and then the time. So ${position} ` +
    `is a list${second === undefined ? ' and no number' : ` and ${second} is the time`}. Put the coordinates in ` +
    `brackets: ${meant} …`
  );
}
