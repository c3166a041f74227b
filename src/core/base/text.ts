// Markup, control characters and the marks that reorder text could all change a log or a page.
const unsafe = /[<>&\p{Cc}\p{Cf}\p{Cs}\p{Zl}\p{Zp}]/gu;
const escape = (character: string): string =>
  character
    .split('')
    .map((unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`)
    .join('');

/** Cuts short and escapes a text that may hold a client's words. */
export function tame(text: string, length: number): string {
  return (text.length > length ? `${text.slice(0, length)}…` : text).replace(unsafe, escape);
}

/** A client's value, fit to stand in a message. */
export function echo(value: unknown): string {
  switch (typeof value) {
    case 'string':
      return `"${tame(value.slice(0, 65).replace(/["\\]/g, '\\$&'), 64)}"`;
    case 'number':
    case 'bigint':
    case 'boolean':
    case 'undefined':
      return tame(String(value), 64);
    default:
      if (value === null) return 'null';
      return Array.isArray(value) ? '(a list)' : '(an object)';
  }
}

export function joinWords(words: readonly string[], last: 'and' | 'or'): string {
  return words.length < 2
    ? words.join('')
    : `${words.slice(0, -1).join(', ')} ${last} ${words.at(-1)}`;
}

/** A class's name as a property's: `Post` gives `post`, and `APIKey` gives `apiKey`. */
export const camelCase = (name: string): string =>
  name.replace(/^[A-Z]+(?![a-z])|^[A-Z]/, (head) => head.toLowerCase());
