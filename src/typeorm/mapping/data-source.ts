import { DataSource, getMetadataArgsStorage, InstanceChecker } from 'typeorm';
import { EntitySchemaTransformer } from 'typeorm/entity-schema/EntitySchemaTransformer.js';
import { EntityMetadataBuilder } from 'typeorm/metadata-builder/EntityMetadataBuilder.js';

export const hasMetadata = ({ isInitialized, entityMetadatas }: DataSource): boolean =>
  isInitialized || entityMetadatas.length > 0;

/**
 * A copy of a data source that has its entities' metadata, and never connects. TypeORM builds that
 * only in `initialize`, which is asynchronous because it imports the files that a pattern names. For
 * a pattern, this takes every class that has been declared so far.
 */
export function withMetadataOnly({ options }: DataSource): DataSource {
  const copy = new DataSource({ ...options, cache: false });
  const entities = Object.values(options.entities ?? []);
  const schemas = entities.filter((entity) => InstanceChecker.isEntitySchema(entity));
  const classes = entities.some((entity) => typeof entity === 'string')
    ? undefined
    : entities.filter((entity) => typeof entity === 'function');
  const entityMetadatas = [
    ...new EntityMetadataBuilder(copy, getMetadataArgsStorage()).build(classes),
    ...new EntityMetadataBuilder(copy, new EntitySchemaTransformer().transform(schemas)).build(),
  ];
  const entityMetadatasMap = new Map(entityMetadatas.map((one) => [one.target, one]));
  return Object.assign(copy, { entityMetadatas, entityMetadatasMap });
}
