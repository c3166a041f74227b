import type { Untyped } from '../base/call.js';
import { createBinding, declaresOne, type Binding } from '../contracts/binding.js';
import type { Source } from '../contracts/source.js';
import type { Resolver } from '../extension/resolver.js';
import { refusal } from '../input/refusals.js';
import type { Fixed, ReadsValue } from '../types/reads.js';
import { readMember } from '../values/member.js';

/** A string or numeric enum, or an array of literals. */
export type EnumLike = Readonly<Record<string, string | number>> | readonly (string | number)[];

/**
 * A member of an enum or of a literal array, found by its value.
 *
 * @example
 * resolve({ status: enumValue(Status), order: enumValue(['asc', 'desc']) })
 */
export function enumValue<
  const E extends EnumLike,
  const From extends Source | undefined = undefined,
>(
  members: E,
  options?: { readonly from?: From },
): Binding<
  E extends readonly unknown[] ? E[number] : E[keyof E],
  ReadsValue<Fixed<From>, string | number>
> {
  const declares = declaresOne({ kind: 'enum', members });
  return createBinding('enum', { from: options?.from, options: { ...options, members }, declares });
}

export const enumResolver: Resolver<Untyped, { members: EnumLike | undefined }> = {
  name: 'enum',
  priority: false,
  prepare({ options }, planner) {
    planner.allowOptions('members');
    const all = Object.entries(options.members ?? {});
    const isArray = Array.isArray(options.members);
    // A numeric enum also maps each value back to its name.
    const entries = all.filter(
      ([key, name]) =>
        isArray || !all.some(([other, value]) => other === name && value === Number(key)),
    );
    if (entries.length === 0)
      throw planner.fault('its enum has no members. Pass an enum or an array.');

    const members = entries.map(([, member]) => member);
    const listed = entries.map(([name, member]) =>
      typeof member === 'number' && !isArray ? `${member} (${name})` : member,
    );
    const input = planner.input();
    return {
      inputs: [input],
      run(frame) {
        const member = readMember(members, input.requireKey(frame));
        if (member !== undefined) return member;
        throw refusal('malformed', 'Value', [input], frame, `expected one of ${listed.join(', ')}`);
      },
    };
  },
};
