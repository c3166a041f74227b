import assert from 'node:assert';
import { fork, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import autocannon from 'autocannon';
import { databases } from '../test/support/databases.js';
import { ids } from './data.js';
import { median, printTable, ratio, whole, type Wanted } from './measure.js';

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
  connections: number,
): Promise<{ perSecond: number; latencies: number[] }> {
  const latencies: number[] = [];
  const ends: number[] = [];
  const verifyBody = (body) => body.includes('Village number');
  return new Promise((resolve, reject) => {
    const options = {
      url: `http://127.0.0.1:${port}`,
      connections,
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

interface Server {
  readonly child: ChildProcess;
  readonly port: number;
}

async function statementsSent({ child }: Server): Promise<number> {
  child.send('count');
  return (await once(child, 'message'))[0];
}

/** Two arms on one host, with so many connections and so many requests in each of their rounds. */
interface Contest {
  readonly host: string;
  readonly arms: readonly [string, string];
  readonly connections: number;
  readonly amount: number;
}

/** Each arm's rate and p99, their ratio, and the statements that a request of the first arm sent. */
async function measure(server: Server, { host, arms, connections, amount }: Contest) {
  const next = ids(10_000);
  const requestsOf = (arm: string) => Array.from({ length: 50 }, () => hosts[host](arm, next()));
  const run = (arm: string, count: number) =>
    load(server.port, requestsOf(arm), count, connections);
  const runs = [[], []];
  const rounds = 21;
  let statements = 0;
  for (const arm of arms) await run(arm, 4 * amount);
  for (let round = 0; round < rounds; round++) {
    for (const index of round % 2 ? [0, 1] : [1, 0]) {
      const before = await statementsSent(server);
      runs[index].push(await run(arms[index], amount));
      if (index === 0) statements += (await statementsSent(server)) - before;
    }
  }
  const show = (all) => {
    const latencies = all.flatMap((one) => one.latencies).sort((a, b) => a - b);
    const p99 = latencies[Math.floor(latencies.length * 0.99)];
    return `${whole(median(all.map(({ perSecond }) => perSecond)))}/s, p99 ${p99.toFixed(1)} ms`;
  };
  const ratios = runs[0].map(({ perSecond }, round) => perSecond / runs[1][round].perSecond);
  return [...runs.map(show), ratio(median(ratios)), (statements / rounds / amount).toFixed(2)];
}

const armNames = { ours: 'Resolvent', across: "`'across-requests'`", hand: 'by hand' };

const contestsOn = (kind: string): Contest[] => [
  { host: 'tRPC', arms: ['ours', 'hand'], connections: 10, amount: 800 },
  { host: 'GraphQL', arms: ['ours', 'hand'], connections: 10, amount: 800 },
  ...(kind === 'sqlite'
    ? []
    : ([
        { host: 'tRPC', arms: ['across', 'hand'], connections: 64, amount: 1920 },
        { host: 'tRPC', arms: ['across', 'ours'], connections: 1, amount: 400 },
      ] as const)),
];

export async function http(wanted: Wanted): Promise<void> {
  const rows = [];
  for (const kind of databases) {
    const contests = contestsOn(kind).filter(({ host, arms }) => wanted(kind, host, ...arms));
    if (contests.length === 0) continue;
    const child = fork(join(__dirname, 'http-server.ts'), [kind]);
    const [port] = await Promise.race([
      once(child, 'message'),
      once(child, 'exit').then(() => [undefined]),
    ]);
    assert(port, 'The server did not start.');
    try {
      for (const contest of contests) {
        const [first, second, ...rest] = await measure({ child, port }, contest);
        const [name, other] = contest.arms.map((arm) => armNames[arm]);
        const { host, connections } = contest;
        rows.push([kind, host, connections, `${name}: ${first}`, `${other}: ${second}`, ...rest]);
      }
    } finally {
      child.disconnect();
      await once(child, 'exit');
    }
  }
  printTable(
    'One row by id over HTTP',
    ['Database', 'Host', 'Connections', 'Measured', 'Beside', 'Ratio', 'Statements a request'],
    rows,
  );
}
