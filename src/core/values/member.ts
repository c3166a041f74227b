/** The member that a client's value spells: itself, its text, or that text with spaces around it. */
export function readMember<T extends string | number>(
  members: readonly T[],
  value: unknown,
): T | undefined {
  if (typeof value !== 'string' && typeof value !== 'number') return undefined;
  const text = String(value);
  return (
    members.find((member) => member === value) ??
    members.find((member) => String(member) === text) ??
    members.find((member) => String(member) === text.trim())
  );
}
