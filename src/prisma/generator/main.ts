#!/usr/bin/env node
// The command `resolvent-prisma`. `prisma generate` starts it, writes JSON-RPC requests to its
// standard input, one on each line, and reads the answers from its standard error.
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import type { DMMF } from '@prisma/client/runtime/client';
import { providers } from '../providers.js';
import { describeSchema } from './describe-schema.js';

interface Request {
  readonly id: number;
  readonly method: string;
  readonly params: {
    readonly generator: { readonly output: { readonly value: string } };
    readonly datasources: readonly { readonly activeProvider: string }[];
    readonly dmmf: DMMF.Document;
  };
}

const usage = `resolvent-prisma is a Prisma generator. Add it to schema.prisma, and run "prisma generate":

generator resolvent {
  provider = "resolvent-prisma"
  output   = "./generated/resolvent"
}`;

function generate({ generator, datasources, dmmf }: Request['params']): void {
  const provider = datasources[0]?.activeProvider ?? '';
  if (!providers.has(provider)) {
    throw new Error(
      `Resolvent does not support the provider "${provider}". It supports ${[...providers.keys()].join(', ')}.`,
    );
  }
  const schema = JSON.stringify(describeSchema(provider, dmmf.datamodel), null, 2);
  mkdirSync(generator.output.value, { recursive: true });
  writeFileSync(
    join(generator.output.value, 'index.ts'),
    '// Written by resolvent-prisma. To change it, edit the Prisma schema and run "prisma generate".\n' +
      "import type { PrismaSchema } from 'resolvent/prisma';\n\n" +
      `export const schema: PrismaSchema = ${schema};\n`,
  );
}

function answer({ method, params }: Request): object {
  try {
    if (method === 'getManifest') {
      const manifest = { prettyName: 'Resolvent schema', defaultOutput: './generated/resolvent' };
      return { result: { manifest } };
    }
    if (method !== 'generate')
      return { error: { code: -32601, message: `No method "${method}".` } };
    generate(params);
    return { result: null };
  } catch (error) {
    const message = error instanceof Error ? error.message : String(error);
    return { error: { code: -32000, message, data: {} } };
  }
}

if (process.env.PRISMA_GENERATOR_INVOCATION) {
  createInterface({ input: process.stdin, crlfDelay: Infinity }).on('line', (line) => {
    const request: Request = JSON.parse(line);
    console.error(JSON.stringify({ jsonrpc: '2.0', id: request.id, ...answer(request) }));
  });
} else {
  console.error(usage);
  process.exitCode = 1;
}
