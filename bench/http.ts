import assert from 'node:assert';
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import autocannon from 'autocannon';
import { databases } from '../test/support/databases.js';
import { ids } from './data.js';
import { median, printTable, ratio, whole } from './measure.js';

const query = 'query ($id: ID!) { village(id: $id) { id slug name population } }';
const hosts: Record<string, (arm: string, id: number) => autocannon.Request> = {
  tRPC: (arm, id) => ({
    method: 'GET',
    path: `/${arm}/trpc/village?input=${encodeURIComponent(`{"id":${id}}`)}`,
  }),
  GraphQL: (arm, id) => ({
    method: 'POST',
    path: `/${arm}/graphql`,
    headers: { 'content-type': 'application/json' },
    body: JSON.stringify({ query, variables: { id } }),
  }),
};

/** autocannon rounds latencies to milliseconds and durations to seconds, so both come from its events. */
function load(
  port: number,
  requests: autocannon.Request[],
  amount: number,
): Promise<{ perSecond: number; latencies: number[] }> {
  const latencies: number[] = [];
  const ends: number[] = [];
  const verifyBody = (body) => body.includes('Village number');
  return new Promise((resolve, reject) => {
    const options = {
      url: `http://127.0.0.1:${port}`,
      connections: 10,
      amount,
      sampleInt: 10,
      requests,
      verifyBody,
    };
    autocannon(options, (error, { errors, non2xx, mismatches }) => {
      if (error || errors + non2xx + mismatches > 0)
        return reject(error ?? new Error('A request got a wrong answer.'));
      resolve({ perSecond: (1000 * (ends.length - 1)) / (ends.at(-1) - ends[0]), latencies });
    }).on('response', (_client, _status, _bytes, latency) => {
      latencies.push(latency);
      ends.push(performance.now());
    });
  });
}

async function measure(
  port: number,
  toRequest: (arm: string, id: number) => autocannon.Request,
): Promise<string[]> {
  const next = ids(10_000);
  const run = (arm: string, amount: number) =>
    load(
      port,
      Array.from({ length: 50 }, () => toRequest(arm, next())),
      amount,
    );
  const runs = { ours: [], hand: [] };
  for (const arm of Object.keys(runs)) await run(arm, 10_000);
  for (let round = 0; round < 21; round++) {
    for (const arm of round % 2 ? ['ours', 'hand'] : ['hand', 'ours'])
      runs[arm].push(await run(arm, 1000));
  }
  const show = (all) => {
    const latencies = all.flatMap((one) => one.latencies).sort((a, b) => a - b);
    const p99 = latencies[Math.floor(latencies.length * 0.99)];
    return `${whole(median(all.map(({ perSecond }) => perSecond)))}/s, p99 ${p99.toFixed(1)} ms`;
  };
  const ratios = runs.ours.map(({ perSecond }, round) => perSecond / runs.hand[round].perSecond);
  return [show(runs.ours), show(runs.hand), ratio(median(ratios))];
}

export async function http(): Promise<void> {
  const rows = [];
  for (const kind of databases) {
    const server = fork(join(__dirname, 'http-server.ts'), [kind]);
    const [port] = await Promise.race([
      once(server, 'message'),
      once(server, 'exit').then(() => [undefined]),
    ]);
    assert(port, 'The server did not start.');
    try {
      for (const [host, toRequest] of Object.entries(hosts)) {
        rows.push([kind, host, ...(await measure(port, toRequest))]);
      }
    } finally {
      server.disconnect();
      await once(server, 'exit');
    }
  }
  printTable(
    'One row by id over HTTP',
    ['Database', 'Host', 'Resolvent', 'By hand', 'Ratio'],
    rows,
  );
}
