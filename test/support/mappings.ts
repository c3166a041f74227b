// Entities that between them use TypeORM's entity, column and relation features.
import * as orm from 'typeorm';
import { Column, Entity, JoinColumn, ManyToOne, OneToMany, OneToOne, PrimaryColumn } from 'typeorm';
import type { DatabaseKind } from './databases.js';

const at = new Date('2024-03-05T10:20:30Z');
const bytes = Buffer.from([0, 1, 255]);

/** Each database's own column types, with a value for each. */
const nativeColumns = {
  sqlite: { blob: bytes, real: 1.5, numeric: 2.25, datetime: at, json: { a: [1] }, text: 'ї' },
  postgres: {
    ...{
      bytea: bytes,
      real: 1.5,
      numeric: '2.25',
      money: '$1.50',
      timestamptz: at,
      timetz: '10:20:30+02',
      interval: '1 day',
    },
    ...{
      json: { a: [1] },
      jsonb: [{ b: null }],
      inet: '10.0.0.1',
      point: '(1,2)',
      int4range: '[1,5)',
      hstore: 'a=>1',
      bit: '1',
      xml: '<a/>',
    },
  },
  mysql: {
    blob: bytes,
    double: 1.5,
    decimal: '2',
    timestamp: at,
    year: 2024,
    json: { a: [1] },
    bit: Buffer.from([1]),
    point: 'POINT(1 2)',
  },
};

export function defineMappings(kind: DatabaseKind) {
  const enumType = kind === 'sqlite' ? 'simple-enum' : 'enum';

  class Geo {
    @Column('float', { nullable: true }) lat: number;
  }
  class Address {
    @Column('varchar', { nullable: true }) city: string;
    @Column(() => Geo) geo: Geo;
    @ManyToOne(() => Country, { eager: true }) country: object;
  }

  @Entity()
  class Country {
    @PrimaryColumn('varchar') code: string;
  }

  abstract class Stamped extends orm.BaseEntity {
    @orm.CreateDateColumn() created: Date;
    @orm.UpdateDateColumn() updated: Date;
    @orm.DeleteDateColumn() deleted: Date;
    @orm.VersionColumn() version: number;
  }

  @Entity({ name: 'columns_of_every_kind', orderBy: { id: 'DESC' } })
  class Columns extends Stamped {
    @orm.PrimaryGeneratedColumn() id: number;
    @Column({ name: 'other_name', type: 'varchar', nullable: true }) renamed: string;
    @Column('varchar', { select: false, default: 'hidden' }) hidden: string;
    @Column({ type: Boolean, default: false }) flag: boolean;
    @Column('bigint', { nullable: true }) big: string;
    @Column('date', { nullable: true }) day: string;
    @Column('time', { nullable: true }) time: string;
    @Column('simple-array', { nullable: true }) words: string[];
    @Column('simple-json', { nullable: true }) data: object;
    @Column({ type: enumType, enum: [1, 2], nullable: true }) level: number;
    @Column('uuid') @orm.Generated('uuid') token: string;
    @Column('int', {
      nullable: true,
      transformer: [{ to: (n) => n && n * 2, from: (n) => (n === null ? 'none' : n / 2) }],
    })
    doubled: number;
    @Column({ type: 'int', default: 1 }) base: number;
    @orm.VirtualColumn({ type: 'int', query: (alias) => `SELECT ${alias}.base + 1` }) next: number;
    @Column(() => Address) home: Address;
    @Column(() => Address, { prefix: 'w' }) work: Address;
    initial = 'from the constructor';
    loads: number;
    @orm.AfterLoad() async count() {
      await Promise.resolve();
      this.loads = (this.loads ?? 0) + 1;
    }
  }
  const natives = Object.entries(nativeColumns[kind]);
  for (const [type] of natives)
    Column({ type: type as never, nullable: true })(Columns.prototype, `a_${type}`);
  if (kind === 'postgres') {
    Column('int', { array: true, nullable: true })(Columns.prototype, 'numbers');
    Column({ type: 'enum', enum: ['a', 'b'], array: true, nullable: true })(
      Columns.prototype,
      'letters',
    );
  }
  if (kind === 'mysql')
    Column({ type: 'set', enum: ['a', 'b'], nullable: true })(Columns.prototype, 'letters');
  const more = {
    ...Object.fromEntries(natives.map(([type, value]) => [`a_${type}`, value])),
    numbers: [1, 2],
    letters: ['a', 'b'],
  };

  @Entity()
  class Profile {
    @orm.PrimaryGeneratedColumn('uuid') id: string;
    @OneToOne(() => Author, (author) => author.profile) author: object;
    @ManyToOne(() => Country, { eager: true, nullable: false }) country: object;
  }
  @Entity()
  class Author {
    @PrimaryColumn('int') id: number;
    @OneToOne(() => Profile, (profile) => profile.author, { eager: true })
    @JoinColumn()
    profile: object;
    @OneToMany(() => Book, (book) => book.author, { eager: true }) books: object[];
    @ManyToOne(() => Author, { lazy: true }) mentor: Promise<object>;
  }
  @Entity()
  class Genre {
    @PrimaryColumn('int') id: number;
    @Column('varchar', { unique: true }) name: string;
    @orm.ManyToMany(() => Book, (book) => book.genres) books: object[];
    seen: boolean;
  }
  @Entity()
  class Book {
    @PrimaryColumn('int') id: number;
    @Column('varchar', { nullable: true }) title: string;
    @Column('int', { nullable: true }) authorId: number;
    @orm.DeleteDateColumn() deleted: Date;
    @ManyToOne(() => Author, (author) => author.books) author: object;
    @orm.ManyToMany(() => Genre, (genre) => genre.books) @orm.JoinTable() genres: object[];
    @ManyToOne(() => Genre)
    @JoinColumn({ name: 'main_genre', referencedColumnName: 'name' })
    main: object;
  }
  @Entity()
  class Edition {
    @PrimaryColumn('int') bookId: number;
    @PrimaryColumn('int') printing: number;
    @ManyToOne(() => Book) book: object;
    @OneToMany(() => Copy, (copy) => copy.edition) copies: object[];
  }
  @Entity()
  class Copy {
    @PrimaryColumn('int') id: number;
    @ManyToOne(() => Edition, (edition) => edition.copies, { eager: true }) edition: object;
  }
  @Entity()
  class Shelf {
    @PrimaryColumn('int') id: number;
    @orm.ManyToMany(() => Genre) @orm.JoinTable() genres: object[];
    @orm.RelationId('genres') genreIds: number[];
    @ManyToOne(() => Author) owner: object;
    @orm.RelationId('owner') ownerId: number;
  }

  @Entity()
  class Loan {
    @PrimaryColumn('int') id: number;
    @ManyToOne(() => Shelf) shelf: object;
    @orm.RelationId('shelf') shelfId: number;
    @ManyToOne(() => Genre)
    @JoinColumn({ name: 'genre', referencedColumnName: 'name' })
    genre: object;
    @orm.RelationId('genre') genreName: string;
  }
  @Entity()
  class Pick {
    @PrimaryColumn('int') id: number;
    @orm.ManyToMany(() => Genre) @orm.JoinTable() genres: object[];
    @orm.RelationId('genres', 'g', (builder) => builder.andWhere('g.id > 1')) genreIds: number[];
  }
  @Entity()
  class Playlist {
    @PrimaryColumn('int') id: number;
    @OneToMany(() => Media, (media) => media.playlist) items: object[];
    @orm.RelationId('items') itemIds: number[];
    @orm.ManyToMany(() => Book) @orm.JoinTable() books: object[];
    @orm.RelationId('books') bookIds: number[];
    @ManyToOne(() => Edition) edition: object;
    @orm.RelationId('edition') editionKey: object;
  }

  @Entity()
  @orm.TableInheritance({ column: { type: 'varchar', name: 'kind' } })
  class Media {
    @PrimaryColumn('int') id: number;
    @ManyToOne(() => Playlist, (playlist) => playlist.items) playlist: object;
    @orm.RelationId('playlist') playlistId: number;
  }
  @orm.ChildEntity()
  class Film extends Media {
    @Column('int', { nullable: true }) minutes: number;
    @ManyToOne(() => Genre, { eager: true }) genre: object;
    @OneToOne(() => Book) @JoinColumn() script: object;
  }
  @orm.ChildEntity()
  class Song extends Media {
    @Column('varchar', { nullable: true }) singer: string;
  }
  @orm.ChildEntity('hymn')
  class Hymn extends Song {
    @Column('int', { nullable: true }) verses: number;
  }

  const trees = (['closure-table', 'materialized-path', 'nested-set'] as const).map(
    (type, index) => {
      const Node = { [`Node${index}`]: class {} }[`Node${index}`];
      PrimaryColumn('int')(Node.prototype, 'id');
      orm.TreeParent()(Node.prototype, 'parent');
      orm.TreeChildren()(Node.prototype, 'children');
      orm.Tree(type)(Node);
      Entity()(Node);
      return Node;
    },
  );

  class Code {
    @PrimaryColumn('int') major: number;
    @PrimaryColumn('int') minor: number;
  }
  @Entity()
  class Release {
    @Column(() => Code) code: Code;
    @Column('varchar') name: string;
  }

  @orm.ViewEntity({
    expression: (source) =>
      source.createQueryBuilder().select('g.id', 'id').addSelect('g.name', 'name').from(Genre, 'g'),
  })
  class GenreView {
    @orm.ViewColumn() id: number;
    @orm.ViewColumn({ transformer: { to: (name) => name, from: (name) => name.toUpperCase() } })
    name: string;
  }

  const Colour = new orm.EntitySchema({
    name: 'Colour',
    columns: { id: { type: 'int', primary: true } },
  });
  const Label = new orm.EntitySchema({
    name: 'LabelWithANameSoLongThatItsColumnAliasesMustBeShortenedToFit',
    tableName: 'label',
    columns: { id: { type: 'int', primary: true }, description: { type: 'varchar' } },
    embeddeds: {
      size: {
        schema: new orm.EntitySchema({
          name: 'Size',
          columns: { width: { type: 'int' } },
        } as never),
      },
    },
    relations: { colour: { type: 'many-to-one', target: 'Colour', eager: true } },
  } as never);

  @orm.EventSubscriber()
  class GenreSubscriber {
    listenTo = () => Genre;
    afterLoad(genre) {
      genre.seen = true;
    }
  }

  async function seed({ manager }) {
    const save = async (type, rows) => {
      for (const row of rows)
        await manager.save(type, typeof type === 'function' ? Object.assign(new type(), row) : row);
    };
    const country = { code: 'ua' };
    const profile = { id: '0190a1b2-c3d4-7e5f-8a9b-0c1d2e3f4a5b' };
    await save(Country, [country]);
    const full = {
      renamed: 'r',
      flag: true,
      big: '12',
      day: '2024-03-05',
      time: '10:20:30',
      words: ['a', 'b'],
      data: { a: { b: 1 } },
      level: 2,
      doubled: 4,
    };
    await save(Columns, [
      { ...full, ...more, home: { city: 'Kyiv', geo: { lat: 50.5 }, country } },
      {},
      { deleted: at },
    ]);
    await manager.insert(Profile, { ...profile, country });
    await save(Author, [
      { id: 1, profile },
      { id: 2, mentor: Promise.resolve({ id: 1 }) },
      { id: 3 },
    ]);
    await save(Genre, [
      { id: 1, name: 'poetry' },
      { id: 2, name: 'prose' },
      { id: 3, name: 'drama' },
    ]);
    await save(Book, [
      {
        id: 1,
        title: 'One',
        authorId: 1,
        genres: [{ id: 1 }, { id: 2 }],
        main: { id: 1, name: 'poetry' },
      },
      { id: 2, authorId: 1, genres: [{ id: 2 }] },
      { id: 3, title: 'Gone', authorId: 2, deleted: at },
    ]);
    await save(Edition, [
      { bookId: 1, printing: 1 },
      { bookId: 1, printing: 2 },
      { bookId: 3, printing: 1 },
    ]);
    await save(
      Copy,
      [1, 2].map((id) => ({ id, edition: { bookId: 1, printing: 1 } })).concat({ id: 3 } as never),
    );
    await save(Shelf, [
      { id: 1, genres: [{ id: 1 }, { id: 3 }], owner: { id: 1 } },
      { id: 2, owner: { id: 1 } },
      { id: 3 },
    ]);
    await save(Loan, [
      { id: 1, shelf: { id: 1 }, genre: { id: 2, name: 'prose' } },
      { id: 2 },
      { id: 3, shelf: { id: 1 } },
    ]);
    await save(Pick, [{ id: 1, genres: [{ id: 1 }, { id: 2 }] }, { id: 2 }]);
    await save(Playlist, [
      { id: 1, books: [{ id: 1 }, { id: 3 }], edition: { bookId: 1, printing: 2 } },
      { id: 2 },
    ]);
    const playlist = { id: 1 };
    await save(Film, [{ id: 1, minutes: 90, genre: { id: 3 }, script: { id: 1 }, playlist }]);
    await save(Song, [{ id: 2, singer: 'S', playlist }]);
    await save(Hymn, [{ id: 4, singer: 'H', verses: 3, playlist }]);
    await save(Media, [{ id: 3 }]);
    for (const Node of trees)
      await save(Node, [{ id: 1 }, { id: 2, parent: { id: 1 } }, { id: 3, parent: { id: 1 } }]);
    await save(Release, [
      { code: { major: 1, minor: 0 }, name: 'a' },
      { code: { major: 1, minor: 1 }, name: 'b' },
    ]);
    await save(Colour, [{ id: 1 }]);
    await save(Label, [
      { id: 1, description: 'd', size: { width: 2 }, colour: { id: 1 } },
      { id: 2, description: 'e', size: { width: 3 } },
    ]);
    return profile;
  }

  const types = {
    Country,
    Columns,
    Profile,
    Author,
    Genre,
    Book,
    Edition,
    Copy,
    Shelf,
    Media,
    Film,
    Song,
    Hymn,
    Loan,
    Pick,
    Playlist,
    Release,
    GenreView,
    Colour,
    Label,
  };
  return {
    ...types,
    trees,
    seed,
    options: { entities: [...Object.values(types), ...trees], subscribers: [GenreSubscriber] },
  };
}
