/// <reference lib="dom" />
/// <reference lib="dom.iterable" />
import { element, json, planRows, policyLine, statement } from './render.mjs';
import { graphqlRequest, trpcRequest, type ApiRequest } from './requests.mjs';
import type { ExplainedExample, Input, Statement } from './types.mjs';

function find<T extends HTMLElement = HTMLElement>(selector: string): T {
  const found = document.querySelector<T>(selector);
  if (!found) throw new Error(`The page has no ${selector}.`);
  return found;
}

const form = find<HTMLFormElement>('form');
const editor = find<HTMLTextAreaElement>('#input');
const user = find<HTMLSelectElement>('#user');
const problem = find('#problem');
const answers = find('#answers');

const examples: ExplainedExample[] = await (await fetch('/playground/examples')).json();
const chosen = (): ExplainedExample =>
  examples.find(({ id }) => location.hash === `#${id}`) ?? examples[0]!;

/** An error as either API sends it. */
interface Failure {
  error?: { json: { data: { code: string } } };
  extensions?: { code?: string };
}

interface Exchange {
  request: ApiRequest;
  status: number;
  body: unknown;
  statements: Statement[];
}

/** Sends a request to the real API, and then asks which SQL it caused. */
async function exchange(request: ApiRequest): Promise<Exchange> {
  const traceId = crypto.getRandomValues(new Uint32Array(2)).join('-');
  const response = await fetch(request.url, {
    method: request.body ? 'POST' : 'GET',
    body: request.body,
    headers: {
      'content-type': 'application/json',
      'x-trace-id': traceId,
      ...(user.value && { authorization: `Bearer ${user.value}` }),
    },
  });
  // Node itself refuses a URL that is too long, and not in JSON.
  const body: unknown = await response.json().catch(() => response.statusText);
  const statements = await (await fetch(`/playground/sql/${traceId}`)).json();
  return { request, status: response.status, body, statements };
}

function errorCodes(body: unknown): string[] {
  const parts: Failure[] = Object(body).errors ?? [body].flat();
  const codes = parts.flatMap((part) => part.error?.json.data.code ?? part.extensions?.code ?? []);
  return codes;
}

function show(host: string, { request, status, body, statements }: Exchange): void {
  const codes = errorCodes(body);
  const badge = find(`${host} .status`);
  badge.textContent = [`HTTP ${status}`, ...new Set(codes)].join(' · ');
  badge.classList.toggle('refused', codes.length > 0 || status >= 400);
  find(`${host} .request`).textContent = request.shown;
  find(`${host} .answer`).replaceChildren(...json(body));
  const count = statements.length;
  find(`${host} .count`).textContent =
    count === 0 ? 'No SQL ran' : `${count} SQL statement${count === 1 ? '' : 's'}`;
  find(`${host} .sql`).replaceChildren(...statements.map(statement));
}

function readInput(): Input {
  const input = JSON.parse(editor.value);
  const calls: unknown[] = Array.isArray(input) ? input : [input];
  const isObject = (one: unknown): boolean => Object(one) === one && !Array.isArray(one);
  if (calls.length > 0 && calls.every(isObject)) return input;
  throw new SyntaxError('Write an object, or an array of objects for a batch.');
}

let latestRun = 0;

async function run(): Promise<void> {
  const thisRun = ++latestRun;
  const example = chosen();
  answers.ariaBusy = 'true';
  let fault = '';
  try {
    const input = readInput();
    const [trpc, graphql] = await Promise.all([
      exchange(trpcRequest(example, input)),
      exchange(graphqlRequest(example, input)),
    ]);
    if (thisRun !== latestRun) return;
    show('#trpc', trpc);
    show('#graphql', graphql);
  } catch (error) {
    if (thisRun !== latestRun) return;
    fault =
      error instanceof SyntaxError
        ? `The input was not sent. ${error.message}`
        : 'The server did not answer. Is it still running?';
  }
  problem.textContent = fault;
  answers.classList.toggle('stale', fault !== '');
  answers.ariaBusy = 'false';
}

function open(): void {
  const { id, title, note, input, plan, guarded, user: handle } = chosen();
  for (const link of document.querySelectorAll<HTMLAnchorElement>('nav a')) {
    link.ariaCurrent = link.hash === `#${id}` ? 'page' : null;
  }
  find('#title').textContent = title;
  find('#note').textContent = note;
  find('#plan tbody').replaceChildren(...planRows(plan));
  find('#policies').textContent = guarded.map(policyLine).join(' ');
  user.value = handle ?? '';
  // Each call of a batch takes one line.
  editor.value = JSON.stringify(input, null, 2).replace(
    /^ {2}\{[^}]*\}/gm,
    (call) => `  ${call.trim().replace(/\s+/g, ' ')}`,
  );
  void run();
}

for (const group of new Set(examples.map(({ group }) => group))) {
  const links = examples
    .filter((example) => example.group === group)
    .map(({ id, title }) => Object.assign(element('a', '', title), { href: `#${id}` }));
  find('nav').append(element('h2', '', group), ...links);
}

form.addEventListener('submit', (event) => {
  event.preventDefault();
  void run();
});
editor.addEventListener('keydown', (event) => {
  if (event.key === 'Enter' && (event.ctrlKey || event.metaKey)) form.requestSubmit();
});
user.addEventListener('change', () => form.requestSubmit());
addEventListener('hashchange', open);
open();
