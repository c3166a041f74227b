import { relations, sql } from 'drizzle-orm';
import type { Untyped } from '../../stores/support/set-up.js';
import type { DatabaseKind } from '../../support/databases.js';
import { cores, customColumn } from './connect.js';

/** A few tables with what the shared suite's lack: `casing`, views, indexes, and odd relations. */
export function libraryOn(kind: DatabaseKind) {
  const core: Untyped = cores[kind];
  const table = core.pgTable ?? core.mysqlTable ?? core.sqliteTable;
  const view = core.pgView ?? core.mysqlView ?? core.sqliteView;
  const int = core.integer ?? core.int;
  const text = () => (core.varchar ?? core.text)({ length: 40 });
  const bigint = (mode: 'number' | 'bigint') =>
    kind === 'sqlite'
      ? mode === 'number'
        ? int()
        : core.numeric({ mode })
      : core.bigint({ mode });

  const writers = table('t_writers', {
    id: int().primaryKey(),
    penName: text().unique(),
    tenantId: int(),
  });
  const books = table(
    't_books',
    {
      id: int().primaryKey(),
      tenantId: int(),
      writerId: int(),
      shortTitle: text(),
      isbn: text(),
      code: text(),
      mark: text(),
      ratio: (core.doublePrecision ?? core.double ?? core.real)(),
    },
    (own) => [
      core.uniqueIndex('by_isbn').on(own.isbn),
      core.uniqueIndex('by_code').on(sql`lower(${own.code})`),
      ...(kind === 'mysql'
        ? []
        : [
            core
              .uniqueIndex('by_mark')
              .on(own.mark)
              .where(sql`id > 1`),
          ]),
    ],
  );
  // It has no key, and two of its rows are the same.
  const loans = table('t_loans', { bookId: int(), reader: text() });
  const covers = table('t_covers', { id: int().primaryKey(), bookId: int() });
  const huge = table('t_huge', { id: bigint('bigint').primaryKey(), parentId: bigint('bigint') });
  const rounded = table('t_rounded', { id: bigint('number').primaryKey(), n: int() });
  const stamped = table('t_stamped', {
    custom: customColumn(kind, 'int', {
      to: (at) => Math.floor(at / 1000),
      from: (seconds) => new Date(seconds * 1000),
    }),
    ...(kind === 'sqlite' && { own: int({ mode: 'timestamp' }) }),
  });
  const lowered = table('t_writers', {
    id: int().primaryKey(),
    penName: customColumn(kind, 'varchar(40)', { to: (name) => sql`lower(${name})` }),
  });
  const titles = view('v_titles').as((query) =>
    query
      .select({
        id: books.id,
        shortTitle: books.shortTitle,
        twice: sql`${books.id} * 2`.mapWith(Number).as('twice'),
      })
      .from(books),
  );

  const schema = {
    writers,
    books,
    loans,
    covers,
    huge,
    rounded,
    stamped,
    titles,
    writerRelations: relations(writers, ({ many }) => ({ books: many(books), odd: many(huge) })),
    bookRelations: relations(books, ({ one, many }) => ({
      writer: one(writers, { fields: [books.writerId], references: [writers.id] }),
      loans: many(loans),
      cover: one(covers),
    })),
    loanRelations: relations(loans, ({ one }) => ({
      book: one(books, { fields: [loans.bookId], references: [books.id] }),
    })),
    coverRelations: relations(covers, ({ one }) => ({
      book: one(books, { fields: [covers.bookId], references: [books.id] }),
    })),
    hugeRelations: relations(huge, ({ one, many }) => ({
      parent: one(huge, { fields: [huge.parentId], references: [huge.id], relationName: 'tree' }),
      children: many(huge, { relationName: 'tree' }),
    })),
  };
  const script = [
    'create table t_writers (id int primary key, pen_name varchar(40) unique, tenant_id int)',
    "insert into t_writers values (1, 'ann', 2), (2, 'bob', 1)",
    `create table t_books (id int primary key, tenant_id int, writer_id int, short_title varchar(40),
       isbn varchar(40), code varchar(40), mark varchar(40), ratio double precision)`,
    `insert into t_books values (1, 1, 1, 'one', 'i1', 'c1', 'm1', 1), (2, 2, 1, 'two', 'i2', 'c2', 'm2', 2),
       (3, null, 99, 'three', 'i3', 'c3', 'm3', null)`,
    'create table t_loans (book_id int, reader varchar(40))',
    "insert into t_loans values (1, 'kim'), (1, 'kim'), (1, 'lee'), (2, 'lee')",
    'create table t_covers (id int primary key, book_id int)',
    'insert into t_covers values (1, 1), (2, 1)',
    'create table t_huge (id bigint primary key, parent_id bigint)',
    `insert into t_huge values (9007199254740992, null), (9007199254740993, null),
       (1, 9007199254740992), (2, 9007199254740993)`,
    'create table t_rounded (id bigint primary key, n int)',
    'insert into t_rounded values (9007199254740992, 1), (9007199254740993, 1)',
    'create table t_stamped (custom int, own int)',
    'insert into t_stamped values (1, 1)',
    'create view v_titles as select id, short_title, id * 2 as twice from t_books',
  ];
  return { ...schema, lowered, script, config: { schema, casing: 'snake_case' } };
}
