import { Slot, type Sql } from '../../sql/statement.js';

// No name holds a NUL and no criterion may, so a mark is never mistaken for a user's text.
const marks = /\0([ks])(\d+)\0/g;

/** Holds the place of a key's column, until the whole statement can be numbered. */
export const keyMark = (index: number): string => `\0k${index}\0`;

/** Holds the place of a criterion's value. */
export const valueMark = (index: number): string => `\0s${index}\0`;

/** The text for values that come after `count` others. */
export const shiftMarks = (text: string, count: number): string =>
  text.replace(marks, (_, __, index) => valueMark(Number(index) + count));

/** Puts in the driver's placeholders. Where they are not numbered, a repeated value is sent again. */
export function withPlaceholders(text: string, isNumbered: boolean): Sql {
  const slots: Slot[] = [];
  const numbers = new Map<string, number>();
  const sql = text.replace(marks, (mark, of, index) => {
    if (!isNumbered || !numbers.has(mark))
      numbers.set(mark, slots.push(new Slot(of === 'k' ? 'key' : 'scope', Number(index))));
    return isNumbered ? `$${numbers.get(mark)}` : '?';
  });
  return [sql, slots];
}
