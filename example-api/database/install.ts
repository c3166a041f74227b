import { Table, TableForeignKey } from 'typeorm';
import type { DataSource, EntityMetadata, QueryRunner } from 'typeorm';
import { Comment, Post, User } from '../entities/blog.js';
import { DailyChallenge, SurvivalRun, TimeTrial } from '../entities/games.js';
import { City, Country, Region } from '../entities/places.js';
import { Project, Seat, Team } from '../entities/teams.js';
import { seedBlog } from './seed-blog.js';
import { seedGames } from './seed-games.js';
import { seedPlaces } from './seed-places.js';
import { seedTeams } from './seed-teams.js';

// A table stands after those that it refers to.
const parts = [
  { entities: [Country, Region, City], seed: seedPlaces },
  { entities: [User, Post, Comment], seed: seedBlog },
  { entities: [Team, Seat, Project], seed: seedTeams },
  { entities: [DailyChallenge, SurvivalRun, TimeTrial], seed: seedGames },
];

/**
 * Creates the tables that are missing, and fills each part whose tables are all empty. It only ever
 * adds, whereas TypeORM's `synchronize` drops columns and views that it does not expect. A real
 * application has migrations for this.
 */
export async function install(dataSource: DataSource): Promise<void> {
  const all = parts.flatMap(({ entities }) => entities.map((one) => dataSource.getMetadata(one)));
  const runner = dataSource.createQueryRunner();
  try {
    for (const metadata of await findMissing(all, runner)) {
      await runner.createTable(tableOf(metadata, dataSource));
    }
  } finally {
    await runner.release();
  }

  for (const { entities, seed } of parts) {
    await dataSource.transaction(async (manager) => {
      for (const entity of entities) if (await manager.exists(entity)) return;
      await seed(manager);
    });
  }
}

/** Also stops, before anything is written, at a table that has the right name and other columns. */
async function findMissing(all: EntityMetadata[], runner: QueryRunner): Promise<EntityMetadata[]> {
  const missing: EntityMetadata[] = [];
  for (const metadata of all) {
    const table = await runner.getTable(metadata.tablePath);
    const lacking = metadata.columns.find((one) => !table?.findColumnByName(one.databaseName));
    if (!table) {
      missing.push(metadata);
    } else if (lacking) {
      throw new Error(
        `The table ${table.name} is not this example's: it has no column "${lacking.databaseName}". ` +
          'Nothing was changed. Set DATABASE_URL to another database.',
      );
    }
  }
  return missing;
}

function tableOf(metadata: EntityMetadata, { driver, options }: DataSource): Table {
  const table = Table.create(metadata, driver);
  table.foreignKeys = metadata.foreignKeys.map((key) => TableForeignKey.create(key, driver));
  if (options.type === 'mysql' || options.type === 'mariadb') {
    // The database's default may be latin1, which cannot spell Łódź.
    for (const column of table.columns)
      if (/char|text/.test(column.type)) column.charset = 'utf8mb4';
  }
  return table;
}
