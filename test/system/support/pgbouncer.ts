import { writeFile } from 'node:fs/promises';
import { postgresUrl, queryPostgres } from './postgres.js';
import { findProgram, startProgram } from './programs.js';
import { createServer, type Server } from './server.js';

/** PgBouncer in transaction mode, with so many connections to the server. */
export const startPgbouncer = (postgres: Server, connections: number): Promise<Server> =>
  createServer({
    urlAt: postgresUrl,
    install: ({ folder, port }) =>
      writeFile(
        `${folder}/pgbouncer.ini`,
        [
          '[databases]',
          `postgres = host=127.0.0.1 port=${postgres.port} user=postgres`,
          '[pgbouncer]',
          'listen_addr = 127.0.0.1',
          `listen_port = ${port}`,
          'unix_socket_dir =',
          'auth_type = any',
          'pool_mode = transaction',
          `default_pool_size = ${connections}`,
          // Whatever a client leaves in a session is lost at once, and not just now and then.
          'server_reset_query_always = 1',
          '',
        ].join('\n'),
      ),
    start: ({ folder, url }) =>
      startProgram(findProgram('pgbouncer', 'pgbouncer'), ['pgbouncer.ini'], folder, () =>
        queryPostgres(url, 'SELECT 1'),
      ),
    signals: { stop: 'SIGTERM', crash: 'SIGKILL' },
  });
