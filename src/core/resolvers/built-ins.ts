import type { Resolver } from '../resolver.js';
import { contextResolvers } from './context.js';
import { customResolver } from './custom.js';
import { datetimeResolver } from './datetime.js';
import { entityResolver } from './entity/resolver.js';
import { enumResolver } from './enum-value.js';
import { firstOfResolver } from './first-of.js';
import { listResolver } from './list.js';
import { optionalResolver } from './optional.js';
import { payloadResolver } from './payload.js';
import { polymorphicResolver } from './polymorphic.js';
import { serviceResolver } from './service.js';
import { shapeResolver } from './shape.js';
import { uidResolver } from './uid.js';
import { valueResolver } from './value.js';
import { withDefaultResolver } from './with-default.js';

export const builtIns: readonly Resolver[] = [
  datetimeResolver,
  entityResolver,
  polymorphicResolver,
  uidResolver,
  enumResolver,
  valueResolver,
  payloadResolver,
  ...contextResolvers,
  serviceResolver,
  customResolver,
  optionalResolver,
  withDefaultResolver,
  listResolver,
  firstOfResolver,
  shapeResolver,
];
