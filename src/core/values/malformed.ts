/** A value that cannot be what was asked for. `cause` ends a client's message. */
export class Malformed {
  readonly kind = 'malformed';
  constructor(readonly cause: string) {}
}
