import { defineResolver } from 'resolvent';
import type { Context } from '../context.js';

/** Where a request came from. */
export class Tracking {
  constructor(
    readonly address: string | null,
    readonly userAgent: string | null,
  ) {}
}

/** Builds a `Tracking` from the request. It reads no input, so it adds no GraphQL argument. */
export const trackingResolver = defineResolver<Context>({
  name: 'tracking',
  supports: ({ type }) => type === Tracking,
  reads: false,
  resolve: ({ ctx: { req } }) =>
    new Tracking(req.socket.remoteAddress ?? null, req.headers['user-agent'] ?? null),
});
