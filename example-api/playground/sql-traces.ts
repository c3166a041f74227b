import { AsyncLocalStorage } from 'node:async_hooks';
import type { Logger } from 'typeorm';
import type { Statement } from './browser/types.mjs';

// A trace that nobody takes must not stay for ever.
const mostTraces = 100;

/** A TypeORM logger that keeps the statements of each traced request apart from all others. */
export class SqlTraces implements Logger {
  private readonly current = new AsyncLocalStorage<Statement[]>();
  private readonly traces = new Map<string, Statement[]>();

  record(id: string, serve: () => void): void {
    const statements: Statement[] = [];
    this.traces.set(id, statements);
    const [oldest = id] = this.traces.keys();
    if (this.traces.size > mostTraces) this.traces.delete(oldest);
    this.current.run(statements, serve);
  }

  take(id: string): Statement[] {
    const statements = this.traces.get(id) ?? [];
    this.traces.delete(id);
    return statements;
  }

  logQuery(sql: string, parameters: unknown = []): void {
    const json = JSON.stringify(parameters, (_, value: unknown) =>
      typeof value === 'bigint' ? String(value) : value,
    );
    this.current.getStore()?.push({ sql, parameters: json });
  }

  logQueryError(): void {}
  logQuerySlow(): void {}
  logSchemaBuild(): void {}
  logMigration(): void {}
  log(): void {}
}
