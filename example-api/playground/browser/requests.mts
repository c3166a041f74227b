// Writes one input as a tRPC request and as a GraphQL request.
import type { Arguments, Example, Input } from './types.mjs';

export interface ApiRequest {
  url: string;
  /** Without one, the request is a GET. */
  body?: string;
  /** The request as a reader wants to see it. */
  shown: string;
}

export function trpcRequest({ procedure, operation }: Example, input: Input): ApiRequest {
  const isBatch = Array.isArray(input);
  const path = `/trpc/${isBatch ? input.map(() => procedure).join(',') : procedure}`;
  const data = JSON.stringify(isBatch ? { ...input.map((json) => ({ json })) } : { json: input });
  if (operation === 'mutation') {
    const url = isBatch ? `${path}?batch=1` : path;
    return { url, body: data, shown: `POST ${url}\n${data}` };
  }
  const start = `${path}?${isBatch ? 'batch=1&' : ''}input=`;
  return { url: start + encodeURIComponent(data), shown: `GET ${start}${data}` };
}

export function graphqlRequest(example: Example, input: Input): ApiRequest {
  const query = graphqlDocument(example, input);
  return { url: '/graphql', body: JSON.stringify({ query }), shown: query };
}

/** A batch becomes aliases of one field. */
export function graphqlDocument(example: Example, input: Input, name?: string): string {
  const call = (args: Arguments): string => {
    const list = Object.keys(args).length > 0 ? `(${pairs(args)})` : '';
    return `${example.field}${list} {\n    ${example.selection}\n  }`;
  };
  const fields = Array.isArray(input)
    ? input.map((args, index) => `call${index + 1}: ${call(args)}`)
    : [call(input)];
  return `${example.operation ?? 'query'} ${name ? `${name} ` : ''}{\n  ${fields.join('\n  ')}\n}`;
}

function pairs(object: object): string {
  return Object.entries(object)
    .map(([name, value]) => `${name}: ${literal(value)}`)
    .join(', ');
}

/** A GraphQL literal is JSON without the quotes around keys. */
function literal(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(literal).join(', ')}]`;
  return typeof value === 'object' && value !== null
    ? `{ ${pairs(value)} }`
    : JSON.stringify(value);
}
