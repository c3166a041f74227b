import { tame } from '../base/text.js';

/** What a parser said about a text, with the position where it left that out and it can be known. */
export function describeParseError(error: unknown, text: string): string {
  const { message = error, line, column = Object(error).col } = Object(error);
  if (typeof message !== 'string') return '';
  const said = tame(message.trim().split('\n')[0]!.replace(/[.:]$/, ''), 200);
  if (/\b(?:position|line) \d/i.test(said)) return said;
  if (typeof line === 'number') {
    return `${said} (line ${line}${typeof column === 'number' ? `, column ${column}` : ''})`;
  }
  return isJsonError(message, text) ? `${said} at position ${firstFault(text)}` : said;
}

/** A `parse` may have given `JSON.parse` another text than the client's. */
function isJsonError(message: string, text: string): boolean {
  if (!message.includes('JSON')) return false;
  try {
    JSON.parse(text);
    return false;
  } catch (error) {
    return Object(error).message === message;
  }
}

const token = /[ \t\r\n]+|[{}[\]:,"]|true|false|null|-?\d+(?:\.\d+)?(?:[eE][+-]?\d+)?/y;

/** V8 gives no position for an early end, nor for what stands where a value should. */
function firstFault(text: string): number {
  let at = 0;
  let previous = '';
  while (at < text.length) {
    token.lastIndex = at;
    const [found] = token.exec(text) ?? [];
    if (found === undefined) return at;
    const wantsValue = ['', ':', ',', '['].includes(previous);
    const closesEmpty = previous === '[' && found === ']';
    if (wantsValue && /^[}\]:,]/.test(found) && !closesEmpty) return at;
    at += found.length;
    if (found === '"') {
      while (at < text.length && text[at] !== '"') at += text[at] === '\\' ? 2 : 1;
      at++;
    }
    previous = found.trim() || previous;
  }
  return text.length;
}
