// Asks a running example through @trpc/client, and through GraphQL and REST over HTTP.
import { createTRPCUntypedClient, httpLink } from '@trpc/client';
import superjson from 'superjson';

/** One operation, as each API names it. */
export interface Operation {
  type: 'query' | 'mutation';
  procedure: string;
  document: string;
}

/** `signature` is the GraphQL field with the types of its arguments, as in `post(id: ID!)`. */
const operation =
  (type: Operation['type']) =>
  (procedure: string, signature: string, selection = ''): Operation => {
    const variables = /\(.*/.exec(signature)?.[0].replace(/(\w+):/g, '$$$1:') ?? '';
    const field = signature.replace(/(\w+): [\w[\]!]+/g, '$1: $$$1');
    const fields = selection && `{ ${selection} }`;
    return { type, procedure, document: `${type} ${variables} { answer: ${field} ${fields} }` };
  };
export const query = operation('query');
export const mutation = operation('mutation');

const statuses = { NOT_FOUND: 404, BAD_REQUEST: 400, UNAUTHORIZED: 401, FORBIDDEN: 403 };

/** Each client gives the value, or `{ code, reason, inputs, message }`. */
export async function trpc(origin: string, { type, procedure }: Operation, input?, headers = {}) {
  const links = [httpLink({ url: `${origin}/trpc`, transformer: superjson, headers })];
  try {
    return await createTRPCUntypedClient({ links })[type](procedure, input);
  } catch (error) {
    if (!error.data?.reason) throw error;
    const { code, reason, inputs, issues } = error.data;
    expect(error.meta.response.status).toBe(statuses[code]);
    return { code, reason, inputs, issues, message: error.message };
  }
}

export async function graphql(origin: string, { document }: Operation, input?, headers = {}) {
  const response = await fetch(`${origin}/graphql`, {
    method: 'POST',
    headers: { 'content-type': 'application/json', ...headers },
    body: JSON.stringify({ query: document, variables: input }),
  });
  const { data, errors } = JSON.parse(await response.text(), (key, value) =>
    ['createdAt', 'completedAt', 'arrival'].includes(key) && value ? new Date(value) : value,
  );
  if (!errors) return data.answer;
  expect(errors).toHaveLength(1);
  return { ...errors[0].extensions, message: errors[0].message };
}

export async function rest(origin: string, method: string, path: string, body?, headers = {}) {
  const response = await fetch(`${origin}/rest/${path}`, { method, body, headers });
  const answer = JSON.parse(await response.text());
  if (response.ok) return answer;
  expect(response.headers.get('content-type')).toMatch(/^application\/problem\+json/);
  const { code, reason, inputs, issues, detail } = answer;
  expect(response.status).toBe(statuses[code]);
  return { code, reason, inputs, issues, message: detail };
}

/** Asks both APIs, requires the same answer of them, and gives it. */
export async function both(origin: string, operation: Operation, input?, headers = {}) {
  const answer = await trpc(origin, operation, input, headers);
  expect(await graphql(origin, operation, input, headers)).toEqual(answer);
  return answer;
}
