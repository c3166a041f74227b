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

/** autocannon rounds latencies to whole milliseconds, so they are taken from its events. */
function load(
  port: number,
  requests: autocannon.Request[],
): Promise<{ perSecond: number; p99: number }> {
  const latencies: number[] = [];
  return new Promise((resolve, reject) => {
    const options = {
      url: `http://127.0.0.1:${port}`,
      connections: 10,
      duration: 2,
      requests,
      verifyBody: (body) => body.includes('Village number'),
    };
    autocannon(options, (error, { errors, non2xx, mismatches, duration }) => {
      if (error || errors + non2xx + mismatches > 0)
        return reject(error ?? new Error('A request got a wrong answer.'));
      latencies.sort((a, b) => a - b);
      resolve({
        perSecond: latencies.length / duration,
        p99: latencies[Math.floor(latencies.length * 0.99)],
      });
    }).on('response', (_client, _status, _bytes, latency) => latencies.push(latency));
  });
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
        const runs = { ours: [], hand: [] };
        for (let round = 0; round < 4; round++) {
          for (const arm of round % 2 ? ['ours', 'hand'] : ['hand', 'ours']) {
            const result = await load(
              port,
              Array.from({ length: 200 }, ids(10_000)).map((id) => toRequest(arm, id)),
            );
            // The first round warms both up.
            if (round > 0) runs[arm].push(result);
          }
        }
        const [ours, hand] = [runs.ours, runs.hand].map((all) => ({
          perSecond: median(all.map(({ perSecond }) => perSecond)),
          p99: median(all.map(({ p99 }) => p99)),
        }));
        const show = ({ perSecond, p99 }) => `${whole(perSecond)}/s, p99 ${p99.toFixed(1)} ms`;
        rows.push([kind, host, show(ours), show(hand), ratio(ours.perSecond / hand.perSecond)]);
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
