import { createConnection } from 'mysql2/promise';
import { findProgram, runProgram, startProgram } from './programs.js';
import { createServer, type Server } from './server.js';

const program = (name: string) => findProgram(name, 'mariadb-server');
const optionsIn = (folder: string) => [
  '--no-defaults',
  `--datadir=${folder}/data`,
  `--tmpdir=${folder}`,
  '--innodb-log-file-size=8M',
  '--innodb-buffer-pool-size=32M',
  '--innodb-flush-log-at-trx-commit=2',
];

export const startMariadb = (): Promise<Server> =>
  createServer({
    urlAt: (port) => `mysql://root@127.0.0.1:${port}/test`,
    install: ({ folder }) =>
      runProgram(
        program('mariadb-install-db'),
        [...optionsIn(folder), '--auth-root-authentication-method=normal', '--skip-name-resolve'],
        folder,
      ),
    start: ({ folder, port, url }) =>
      startProgram(
        program('mariadbd'),
        [
          ...optionsIn(folder),
          `--port=${port}`,
          '--bind-address=127.0.0.1',
          `--socket=${folder}/socket`,
        ],
        folder,
        async () => (await createConnection(url)).end(),
      ),
    signals: { stop: 'SIGTERM', crash: 'SIGKILL' },
  });
