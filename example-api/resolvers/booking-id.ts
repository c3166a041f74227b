import { defineResolver, ResolveError } from 'resolvent';

/** A value object: "BK-2024-0042" is the 42nd booking of 2024. */
export class BookingId {
  constructor(
    readonly year: number,
    readonly serial: number,
  ) {}

  static tryParse(text: unknown): BookingId | null {
    const match = typeof text === 'string' && /^BK-([1-9]\d{3})-(\d{4})$/i.exec(text.trim());
    return match ? new BookingId(Number(match[1]), Number(match[2])) : null;
  }

  toString(): string {
    return `BK-${this.year}-${String(this.serial).padStart(4, '0')}`;
  }
}

/** Serves the bare class `BookingId`, in both APIs. */
export const bookingIdResolver = defineResolver({
  name: 'booking-id',
  supports: ({ type }) => type === BookingId,
  resolve({ value }) {
    const id = BookingId.tryParse(value);
    if (id) return id;
    // Giving null would be NOT_FOUND too, with a general message.
    throw new ResolveError({
      reason: 'malformed',
      message: 'A booking id looks like BK-2024-0042.',
    });
  },
});
