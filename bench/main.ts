// npm run bench [-- part…]. It prints the tables of docs/performance.md.
import { cpus, totalmem } from 'node:os';
import { servers } from '../test/support/databases.js';
import { growth } from './growth.js';
import { heap } from './heap.js';
import { http } from './http.js';
import { lookups } from './lookups.js';
import { overhead } from './overhead.js';
import { typeCheck } from './type-check.js';

const parts = { lookups, http, overhead, growth, heap, types: typeCheck };

async function main(names: string[]): Promise<void> {
  const stray = names.find((name) => !Object.hasOwn(parts, name));
  if (stray)
    throw new Error(
      `There is no part "${stray}". The parts are: ${Object.keys(parts).join(', ')}.`,
    );
  console.log(
    `${cpus().length} cores of ${cpus()[0].model}, ${Math.round(totalmem() / 2 ** 30)} GB, Node ${process.version}`,
  );
  if (servers.length < 2)
    console.log('Set TEST_POSTGRES_URL and TEST_MYSQL_URL to measure on the servers too.');
  for (const name of names.length > 0 ? names : Object.keys(parts)) await parts[name]();
}

void main(process.argv.slice(2));
