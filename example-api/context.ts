import type { IncomingMessage } from 'node:http';
import { dataSource } from './database/data-source.js';
import { User } from './entities/blog.js';

/** What each API knows about a request. `currentUser()` reads `user`, and `header()` reads `req`. */
export interface Context {
  req: IncomingMessage;
  user: User | null;
}

/**
 * A stand-in for real authentication: `Authorization: Bearer ada` signs in as Ada, with no secret.
 * Verify a session or a signed token here.
 */
export async function createContext({ req }: { req: IncomingMessage }): Promise<Context> {
  const handle = /^Bearer (\w+)$/i.exec(req.headers.authorization ?? '')?.[1];
  return { req, user: handle ? await dataSource.manager.findOneBy(User, { handle }) : null };
}
