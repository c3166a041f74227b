// Every way to get an entity, by every way to state a policy, in both hosts.
import * as r from 'resolvent';
import { typeormStore } from 'resolvent/typeorm';
import {
  ChildEntity,
  Column,
  Entity,
  EntitySchema,
  In,
  PrimaryColumn,
  TableInheritance,
} from 'typeorm';
import { z } from 'zod';
import { databases, useDatabase } from '../support/databases.js';
import { hosts, missing } from '../support/hosts.js';

abstract class Owned {
  static readonly isEntity = true;
  @PrimaryColumn('int') id: number;
  @Column('varchar') title: string;
  @Column('int') tenantId: number;
}

@Entity()
class Page extends Owned {}

@Entity()
@TableInheritance({ column: { type: 'varchar', name: 'kind' } })
class Paper extends Owned {}
abstract class Signed extends Paper {}
@ChildEntity()
class Deed extends Signed {}

const columns = {
  id: { type: 'int', primary: true },
  title: { type: 'varchar' },
  tenantId: { type: 'int' },
} as const;
const Memo = new EntitySchema<Owned>({ name: 'Memo', columns });
// TypeORM finds a schema's parent through the classes, so these two have some.
class Vessel {
  static readonly isEntity = true;
}
class Yacht extends Vessel {}
const VesselSchema = new EntitySchema<Owned>({
  name: 'Vessel',
  target: Vessel,
  columns,
  inheritance: { pattern: 'STI', column: { name: 'kind', type: 'varchar' } },
});
const YachtSchema = new EntitySchema<Owned>({
  name: 'Yacht',
  target: Yacht,
  type: 'entity-child',
  columns,
});

/** What the policy names, and what the binding names. Row 1 is allowed, and row 2 is not. */
const statements = {
  'its class': [Page, Page],
  'a base class that is no entity': [Owned, Page],
  'its base entity': [Paper, Deed],
  'a subclass': [Deed, Paper],
  'a class between it and a subclass': [Signed, Paper],
  'its schema': [Memo, Memo],
  "its base's schema": [VesselSchema, YachtSchema],
  "a child's schema": [YachtSchema, VesselSchema],
  "a child's schema, and the binding its base's class": [YachtSchema, Vessel],
};

// The test is written so that an entity which lacks the column would pass it.
const rules = {
  where: { where: () => ({ tenantId: 1 }) },
  authorize: { authorize: ({ entity }) => entity.tenantId !== 2 },
};

describe.each(databases)('policies on %s', (kind) => {
  const entities = [Page, Paper, Deed, Memo, VesselSchema, YachtSchema];
  const db = useDatabase(kind, { entities }, async ({ manager }) => {
    for (const type of [Page, Deed, Memo, YachtSchema] as never[]) {
      const rows = [1, 2].map((id) => manager.create(type, { id, title: `t${id}`, tenantId: id }));
      await manager.save(type, rows);
    }
  });

  function waysTo(type) {
    const { manager } = db.dataSource;
    const one = (id) => manager.findOneBy(type, { id: Number(id) });
    const few = (id) =>
      manager.findOne(type, { where: { id: Number(id) }, select: { id: true, title: true } });
    const both = (id) => ({ where: { id: In([1, Number(id)]) } });
    // The rows of a schema with no class are plain objects, so only the binding can say what they are.
    const isPlain = type === Memo;
    const custom = (load) => {
      const compute = ({ input }) => load(input.id);
      return isPlain ? r.custom(type, compute) : r.custom(compute);
    };
    const byId = (options = {}) => r.entity(type, { from: 'id', ...options });
    const resolvers = [
      r.defineResolver({ name: 'loading', resolve: ({ value, load }) => load(type, value) }),
      r.defineResolver({ name: 'raw', resolve: ({ value }) => one(value) }),
    ];
    const ways = {
      'a bare class': [type, (id) => ({ xId: id })],
      entity: [byId()],
      by: [r.entity(type, { by: 'title' }), (id) => ({ title: `t${id}` })],
      matching: [r.entity(type, { by: r.matching() })],
      select: [byId({ select: { title: true } })],
      list: [r.list(type), (id) => ({ x: [1, id] })],
      shape: [r.shape({ it: type }), (id) => ({ x: { id } })],
      optional: [r.optional(byId())],
      firstOf: [r.firstOf(byId())],
      polymorphic: [r.polymorphic([type], { from: 'id' })],
      'a tagged polymorphic': [r.polymorphic({ it: type }, { from: 'id' })],
      fromContext: [byId({ from: r.fromContext('chosen') })],
      fromBinding: [byId({ from: r.fromBinding('id') })],
      find: [byId({ find: ({ value }) => one(value) })],
      'find, with few columns': [byId({ find: ({ value }) => few(value) })],
      'find, and then select': [byId({ find: ({ value }) => one(value), select: { title: true } })],
      custom: [custom(one)],
      'custom, with few columns': [custom(few)],
      'custom, as an array': [custom((id) => manager.find(type, both(id)))],
      'custom, as findAndCount gives it': [custom((id) => manager.findAndCount(type, both(id)))],
      'custom, as a Set': [custom(async (id) => new Set([await one(id)]))],
      'custom, as a Map': [custom(async (id) => new Map([[id, await one(id)]]))],
      'custom, as a plain copy': [
        r.custom(type, async ({ input }) => ({ ...(await one(input.id)) })),
      ],
      'custom, as only a key': [r.custom(type, ({ input }) => ({ id: Number(input.id) }))],
      'a default': [r.withDefault(byId({ from: 'absent' }), ({ input }) => one(input.id))],
      'the signed-in user': [r.currentUser(type)],
      "a user's resolver that loads": [r.named('loading', { from: 'id' })],
      ...(!isPlain && {
        "a user's resolver": [r.named('raw', { from: 'id' })],
        'custom, inside an object': [custom(async (id) => ({ page: { rows: [await one(id)] } }))],
        'a schema that loads': [
          r.value(
            z.coerce.number().transform(async (id) => [{ it: await one(id) }]),
            { from: 'id' },
          ),
        ],
      }),
    };
    return { ways, resolvers, one };
  }

  describe.each(hosts)('in %s', (_, host) => {
    const cases = Object.keys(statements).flatMap((name) =>
      Object.keys(rules).map((rule) => [rule, name]),
    );

    it.each(cases)('holds every way to a row to the %s of a policy on %s', async (rule, name) => {
      const [named, type] = statements[name];
      const { ways, resolvers, one } = waysTo(type);
      const registry = r.createRegistry({
        store: typeormStore(db.dataSource),
        policies: [r.policy(named, rules[rule])],
        resolvers,
      });
      const answers = {};
      for (const [way, [x, inputFor = (id) => ({ id })]] of Object.entries(ways)) {
        const bindings = way === 'fromBinding' ? { x, id: r.value() } : { x };
        const ask = async (id) =>
          host.ask(registry, bindings, inputFor(id), { chosen: id, user: await one(id) });
        answers[way] = { allowed: await ask(1), barred: await ask(2) };
      }
      const right = {
        allowed: expect.objectContaining({ x: expect.anything() }),
        barred: missing(),
      };
      expect(answers).toEqual(Object.fromEntries(Object.keys(ways).map((way) => [way, right])));

      const ids = async (x, input = {}) =>
        (await host.ask(registry, { x }, input)).x.map(({ id }) => id);
      expect(await ids(r.many(type))).toEqual([1]);
      expect(await ids(r.list(type, { onMissing: 'skip' }), { x: [2, 1] })).toEqual([1]);
      expect(
        (await host.ask(registry, { x: r.many(type, { select: { title: true } }) })).x,
      ).toEqual([{ title: 't1' }]);
    });
  });
});
