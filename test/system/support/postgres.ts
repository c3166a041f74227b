import { existsSync, readdirSync } from 'node:fs';
import { Client } from 'pg';
import { findProgram, runProgram, startProgram } from './programs.js';
import { createServer, type Server } from './server.js';

// Debian keeps each version's server programs off the PATH.
const home = '/usr/lib/postgresql';
const versions = existsSync(home) ? readdirSync(home).sort((a, b) => Number(b) - Number(a)) : [];
const program = (name: string) =>
  findProgram(
    name,
    'postgresql',
    versions.map((version) => `${home}/${version}/bin`),
  );

export const postgresUrl = (port: number) => `postgres://postgres@127.0.0.1:${port}/postgres`;

/** The rows of one statement, on a connection of its own. */
export async function queryPostgres(url: string, sql: string) {
  const client = new Client(url);
  await client.connect();
  try {
    return (await client.query(sql)).rows;
  } finally {
    await client.end();
  }
}

function startWith(installer: string, args: string[]): Promise<Server> {
  return createServer({
    urlAt: postgresUrl,
    install: ({ folder }) =>
      runProgram(program(installer), ['-D', 'data', '--no-sync', ...args], folder),
    start({ folder, port, url }) {
      const settings = [
        `port=${port}`,
        'listen_addresses=127.0.0.1',
        'unix_socket_directories=',
        'fsync=off',
        'shared_buffers=16MB',
      ];
      const args = ['-D', 'data', ...settings.flatMap((setting) => ['-c', setting])];
      return startProgram(program('postgres'), args, folder, () => queryPostgres(url, 'SELECT 1'));
    },
    // The shutdown modes "fast" and "immediate".
    signals: { stop: 'SIGINT', crash: 'SIGQUIT' },
  });
}

export const startPostgres = () =>
  startWith('initdb', ['--username=postgres', '--auth=trust', '--encoding=UTF8', '--no-locale']);

/** A streaming replica, which starts with all that the primary has. */
export const startReplica = (primary: Server) =>
  startWith('pg_basebackup', [
    `--dbname=${primary.url}`,
    '--write-recovery-conf',
    '--checkpoint=fast',
  ]);
