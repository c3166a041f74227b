// The entities and rows that most behaviour tests share.
import { createRegistry } from 'resolvent';
import { typeormStore } from 'resolvent/typeorm';
import {
  ChildEntity,
  Column,
  DeleteDateColumn,
  Entity,
  EntitySchema,
  JoinTable,
  ManyToMany,
  ManyToOne,
  OneToMany,
  PrimaryColumn,
  TableInheritance,
  Unique,
  type Relation,
} from 'typeorm';
import { useDatabase, type DatabaseKind } from './databases.js';

/** Tells the GraphQL test host that a bare class reads `<name>Id`. */
abstract class Row {
  static readonly isEntity = true;
}

@Entity('app_users')
export class User extends Row {
  @PrimaryColumn('int') id: number;
  @Column('varchar', { unique: true }) email: string;
  @Column('varchar', { unique: true, select: false }) token: string;
}

@Entity('app_tags')
export class Tag extends Row {
  @PrimaryColumn('varchar') code: string;
}

@Entity('app_posts')
export class Post extends Row {
  @PrimaryColumn('int') id: number;
  @Column('varchar', { unique: true }) slug: string;
  @Column('varchar') title: string;
  @Column('varchar', { nullable: true }) topic: string | null;
  @Column('int') tenantId: number;
  @Column('boolean') secret: boolean;
  @Column({ type: Date }) createdAt: Date;
  @DeleteDateColumn() deletedAt: Date | null;
  @ManyToOne(() => User) author: Relation<User>;
  @OneToMany(() => Comment, (comment) => comment.post) comments: Relation<Comment[]>;
  @ManyToMany(() => Tag) @JoinTable() tags: Relation<Tag[]>;
}

@Entity('app_comments')
export class Comment extends Row {
  @PrimaryColumn('int') id: number;
  @Column('varchar') text: string;
  @Column({ type: Date }) createdAt: Date;
  @ManyToOne(() => Post, (post) => post.comments) post: Relation<Post>;
}

@Entity('app_provinces')
export class Province extends Row {
  @PrimaryColumn('int') id: number;
  @Column('varchar', { unique: true }) slug: string;
}

@Entity('app_districts')
export class District extends Row {
  @PrimaryColumn('int') id: number;
  @Column('varchar', { unique: true }) slug: string;
  @ManyToOne(() => Province) province: Relation<Province>;
}

export class Address {
  @Column('varchar') zip: string;
}

@Entity('app_villages')
@Unique(['district', 'slug'])
export class Village extends Row {
  @PrimaryColumn('int') id: number;
  @Column('varchar') slug: string;
  @Column(() => Address) address: Address;
  @ManyToOne(() => District) district: Relation<District>;
}

@Entity('app_seats')
export class Seat {
  @PrimaryColumn('int') line: number;
  @PrimaryColumn('varchar') letter: string;
  @Column('varchar') guest: string;
}

@Entity('app_dailies')
export class Daily extends Row {
  @PrimaryColumn('int') id: number;
}

@Entity('app_survivals')
export class Survival extends Row {
  @PrimaryColumn('uuid') id: string;
}

@Entity('app_documents')
@TableInheritance({ column: { type: 'varchar', name: 'kind' } })
export class Document extends Row {
  @PrimaryColumn('int') id: number;
  @Column('int') tenantId: number;
}

@ChildEntity()
export class Contract extends Document {
  @Column('boolean', { nullable: true }) signed: boolean;
}

export const Note = new EntitySchema<{ id: number; body: string; tenantId: number }>({
  name: 'Note',
  tableName: 'app_notes',
  columns: {
    id: { type: 'int', primary: true },
    body: { type: 'varchar' },
    tenantId: { type: 'int' },
  },
});

export const entities = [
  User,
  Tag,
  Post,
  Comment,
  Province,
  District,
  Village,
  Seat,
  Daily,
  Survival,
  Document,
  Contract,
  Note,
];
export const survivalId = '0190a1b2-c3d4-7e5f-8a9b-0c1d2e3f4a5b';
export const createdAt = new Date('2024-03-05T10:20:30Z');

export async function seed({ manager }) {
  const insert = (type, rows) =>
    manager.save(
      type,
      rows.map((row) => manager.create(type, row)),
    );
  await insert(
    User,
    [1, 2].map((id) => ({ id, email: `user${id}@example.com`, token: `token${id}` })),
  );
  await insert(Tag, [{ code: 'news' }, { code: 'tech' }]);
  const post = (id, slug, more = {}) => ({
    ...{
      id,
      slug,
      title: `Post ${id}`,
      topic: null,
      tenantId: 1,
      secret: false,
      createdAt,
      author: { id: 1 },
    },
    ...more,
  });
  await insert(Post, [
    post(1, 'first', { topic: 'rust', tags: [{ code: 'news' }, { code: 'tech' }] }),
    post(2, 'second', { title: 'Twin', topic: 'go' }),
    post(3, 'third', { title: 'Twin', secret: true, author: { id: 2 } }),
    post(4, 'foreign', { tenantId: 2, topic: 'go', author: { id: 2 } }),
    post(5, 'fifth', { topic: 'zig' }),
    post(6, 'deleted', { deletedAt: createdAt }),
  ]);
  const comments = [
    [1, 1],
    [2, 1],
    [3, 2],
    [4, 4],
    [5, 2],
  ];
  await insert(
    Comment,
    comments.map(([id, post]) => ({ id, text: `Comment ${id}`, createdAt, post: { id: post } })),
  );
  await insert(Province, [
    { id: 1, slug: 'khmelnytska' },
    { id: 2, slug: 'vinnytska' },
  ]);
  await insert(District, [
    { id: 1, slug: 'vinkovetskyi', province: { id: 1 } },
    { id: 2, slug: 'kozyatynskyi', province: { id: 2 } },
  ]);
  await insert(Village, [
    { id: 1, slug: 'ivankivtsi', address: { zip: '32500' }, district: { id: 1 } },
    { id: 2, slug: 'ivankivtsi', address: { zip: '22100' }, district: { id: 2 } },
    { id: 3, slug: 'antonivtsi', address: { zip: '22101' }, district: { id: 2 } },
  ]);
  await insert(Seat, [
    { line: 1, letter: 'a', guest: 'Ada' },
    { line: 1, letter: 'b', guest: 'Bo' },
    { line: 2, letter: 'a', guest: 'Cy' },
  ]);
  await insert(Daily, [{ id: 1 }, { id: 77 }]);
  await insert(Survival, [{ id: survivalId }]);
  await insert(Document, [{ id: 1, tenantId: 1 }]);
  await insert(Contract, [
    { id: 2, tenantId: 1, signed: true },
    { id: 3, tenantId: 1, signed: false },
    { id: 4, tenantId: 2, signed: true },
  ]);
  await insert(Note, [
    { id: 1, body: 'ours', tenantId: 1 },
    { id: 2, body: 'theirs', tenantId: 2 },
  ]);
}

/** The seeded database, and a maker of registries on it. */
export function useBlog(kind: DatabaseKind, options = {}) {
  const db = useDatabase(kind, { entities, ...options }, seed);
  const registry = (more = {}) => createRegistry({ store: typeormStore(db.dataSource), ...more });
  return Object.assign(db, { registry });
}

/** A matcher of the entity with this id. */
export const row = (id) => expect.objectContaining({ id });
