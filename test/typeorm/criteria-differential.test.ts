// Any `by` and `where` find the rows that TypeORM's own `findBy` finds, alone and in a batch.
import fc from 'fast-check';
import { createRegistry, entity, list, many, policy } from 'resolvent';
import { typeormStore } from 'resolvent/typeorm';
import * as orm from 'typeorm';
import { databases, useDatabase } from '../support/databases.js';
import { entities, Envelope, seed, uuids } from '../support/envelopes.js';
import { runs } from '../support/properties.js';

/** An operator as data, since TypeORM changes the operators that it is given. */
type Test = [name: string, ...operands: unknown[]];
type Tree = { [property: string]: Tree | Test } | Tree[];

const isTest = (node): node is Test => Array.isArray(node) && typeof node[0] === 'string';

function toWhere(node) {
  if (!isTest(node)) {
    if (Array.isArray(node)) return node.map(toWhere);
    return Object.fromEntries(Object.entries(node).map(([name, one]) => [name, toWhere(one)]));
  }
  const [name, ...operands] = node;
  if (name === 'plain') return operands[0];
  if (name === 'Raw') {
    const parameter = `p${operands[0]}`;
    return orm.Raw((column) => `${column} <> :${parameter}`, { [parameter]: operands[0] });
  }
  if (name === 'In') return orm.In(operands);
  return orm[name](...operands.map((one) => (isTest(one) ? toWhere(one) : one)));
}

function testsOf(values: unknown[], { ordered = false, like = false, nested = true } = {}) {
  const value = fc.constantFrom(...values);
  const call = (name: string, ...operands) => fc.tuple(fc.constant(name), ...operands);
  const operator = fc.oneof(
    call('Equal', value),
    call('IsNull'),
    call('Not', value),
    fc
      .array(nested ? fc.option(value, { freq: 9 }) : value, { maxLength: 3 })
      .map((all) => ['In', ...all]),
    ...(ordered
      ? [call('MoreThan', value), call('LessThanOrEqual', value), call('Between', value, value)]
      : []),
    ...(ordered && nested && typeof values[0] === 'number' ? [call('Raw', value)] : []),
    ...(like
      ? [call('Like', fc.constantFrom('a%', '%', '_b')), call('ILike', fc.constant('A%'))]
      : []),
  );
  const negated = fc.oneof(operator, call('Not', operator));
  const joined = fc.oneof(call('And', negated, negated), call('Or', negated, negated));
  // TypeORM hands a transformer the operators inside And and Or, and not their values.
  return fc.oneof(call('plain', value), negated, ...(nested ? [joined, call('Not', joined)] : []));
}

/** One or two of the fields, or two such alternatives. */
function treeOf(fields: Record<string, fc.Arbitrary<unknown>>): fc.Arbitrary<Tree> {
  const one = fc
    .shuffledSubarray(Object.keys(fields), { minLength: 1, maxLength: 2 })
    .chain((names) => fc.record(Object.fromEntries(names.map((name) => [name, fields[name]]))));
  return fc.oneof({ arbitrary: one, weight: 3 }, fc.tuple(one, one)) as fc.Arbitrary<Tree>;
}

const small = testsOf([1, 2, 3], { ordered: true });
const word = testsOf(['a', 'ab', 'b'], { like: true });
const team = treeOf({ org: testsOf([7, 8], { ordered: true }), no: small, name: word });
const sender = treeOf({ id: small, name: word, team });
const collections = {
  recipients: treeOf({ token: small, email: word, person: sender }),
  labels: treeOf({ id: small, name: word }),
};
const anyCriteria = treeOf({
  size: small,
  title: word,
  sealed: testsOf([true, false]),
  uuid: testsOf(uuids.slice(0, 3)),
  sentAt: testsOf(
    [1, 2, 3].map((day) => new Date(Date.UTC(2024, 2, day))),
    { ordered: true },
  ),
  price: testsOf([1, 2, 3], { ordered: true, nested: false }),
  address: treeOf({ city: word, floor: small }),
  team,
  sender,
  ...collections,
});
// Most of what can go wrong is between a key and criteria on one collection.
const criteria = fc.oneof(anyCriteria, anyCriteria, treeOf(collections));

const keyPaths: Record<string, unknown[]> = {
  id: [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13],
  uuid: uuids.slice(0, 6),
  title: ['a', 'ab', 'b'],
  price: [1, 2, 3],
  'address.floor': [1, 2, 3],
  'team.org': [7, 8],
  'team.no': [1, 2],
  'sender.id': [1, 2, 3],
  'sender.team.org': [7, 8],
  'recipients.token': [1, 2, 3],
  'recipients.person.name': ['a', 'ab', 'b'],
  'labels.name': ['a', 'ab', 'b'],
};
const pathsAmong = (paths: string[]) => fc.shuffledSubarray(paths, { minLength: 1, maxLength: 2 });
const keys = fc
  .oneof(pathsAmong(Object.keys(keyPaths)), pathsAmong(Object.keys(keyPaths).slice(-3)))
  .chain((paths) => {
    const key = fc.tuple(...paths.map((path) => fc.constantFrom(...keyPaths[path])));
    return fc.record({
      paths: fc.constant(paths),
      values: fc.array(key, { minLength: 3, maxLength: 4 }),
    });
  });

/** What changes a lookup's statement, and must not change which rows it finds. */
const variants = fc.record({
  relations: fc.subarray(['team', 'sender.team', 'recipients.person', 'labels']),
  batch: fc.constantFrom(true, 'across-requests' as const),
  prepared: fc.boolean(),
});

function nest(paths: string[], leaves: unknown[]) {
  const tree = {};
  paths.forEach((path, index) => {
    const names = path.split('.');
    const last = names.pop();
    names.reduce((node, name) => (node[name] ??= {}), tree)[last] = leaves[index];
  });
  return tree;
}

describe.each(databases)('generated criteria on %s', (kind) => {
  const db = useDatabase(kind, { entities }, seed);

  /** The rows that meet all of `wheres` on one set of joins, as one `where` of `findBy` would. */
  async function idsOf(...wheres): Promise<number[]> {
    const builder = db.dataSource.createQueryBuilder(Envelope, 'Envelope');
    // A `where` cannot name one column twice, so each is built apart. They share their joins.
    const conditions = wheres
      .slice(1)
      .map((where) =>
        builder['buildWhere'](where, db.dataSource.getMetadata(Envelope), 'Envelope'),
      );
    builder.setFindOptions({ where: wheres[0] });
    for (const condition of conditions) builder.andWhere(`(${condition})`);
    return (await builder.getMany()).map(({ id }) => id);
  }

  it('give the row, no row or a conflict, as the rows of findBy say', async () => {
    const seen = { row: 0, missing: 0, ambiguous: 0 };
    const property = fc.asyncProperty(
      keys,
      fc.option(criteria, { freq: 5 }),
      fc.option(criteria, { freq: 2 }),
      async ({ paths, values }, own, rule) => {
        const policies = rule ? [policy(Envelope, { where: () => toWhere(rule) })] : [];
        const binding = entity(Envelope, {
          by: nest(paths, ['k0', 'k1']),
          ...(own && { where: () => toWhere(own) }),
        } as never);
        const plan = createRegistry({ store: typeormStore(db.dataSource), policies }).plan({
          binding,
        });
        const run = ([k0, k1]: unknown[], ctx = {}) =>
          plan.run({ input: { k0, k1 }, ctx }).then(
            ({ binding }) => (binding as Envelope).id,
            (error) => error.reason ?? Promise.reject(error),
          );

        const allowed = rule && (await idsOf(toWhere(rule)));
        const expected = [];
        for (const key of values) {
          const matched = await idsOf(nest(paths, key), ...(own ? [toWhere(own)] : []));
          const ids = matched.filter((id) => !allowed || allowed.includes(id));
          const outcome = ['missing', 'row'][ids.length] ?? 'ambiguous';
          seen[outcome]++;
          expected.push(outcome === 'row' ? ids[0] : outcome);
        }
        expect(await run(values[0])).toBe(expected[0]);
        const ctx = {};
        expect(await Promise.all(values.map((key) => run(key, ctx)))).toEqual(expected);
      },
    );
    await fc.assert(property, runs(120));
    for (const count of Object.values(seen)) expect(count).toBeGreaterThan(15);
  });

  it('give `many` the first rows of findBy, whatever it loads and however it is sent', async () => {
    const property = fc.asyncProperty(
      keys,
      fc.option(criteria, { freq: 2 }),
      fc.array(criteria, { minLength: 1, maxLength: 2 }),
      variants,
      async ({ paths, values }, own, rules, { relations, batch, prepared }) => {
        const plan = createRegistry({
          store: typeormStore(db.dataSource, { prepared }),
          policies: [policy(Envelope, { where: ({ input }) => toWhere(input.rule) })],
          batch,
        }).plan({
          found: many(Envelope, {
            by: nest(paths, ['k0', 'k1']),
            ...(own && { where: () => toWhere(own) }),
            relations,
            order: { id: 'DESC' },
            take: ({ input }) => input.take,
          } as never),
        });
        const inputs = values.map(([k0, k1], index) => ({
          k0,
          k1,
          rule: rules[index % rules.length],
          take: 1 + (index % 3),
        }));

        const expected = [];
        for (const { k0, k1, rule, take } of inputs) {
          const allowed = await idsOf(toWhere(rule));
          const matched = await idsOf(nest(paths, [k0, k1]), ...(own ? [toWhere(own)] : []));
          const ids = matched.filter((id) => allowed.includes(id));
          expected.push(ids.sort((a, b) => b - a).slice(0, take));
        }
        const ctx = {};
        const answers = await Promise.all(inputs.map((input) => plan.run({ input, ctx })));
        expect(answers.map(({ found }) => (found as Envelope[]).map(({ id }) => id))).toEqual(
          expected,
        );
      },
    );
    await fc.assert(property, runs(60));
  });

  it('allow the same rows under a lock, where they are joined', async () => {
    const store = typeormStore(db.dataSource, { manager: ({ ctx }) => ctx.tx });
    const property = fc.asyncProperty(criteria, variants, async (rule, { relations }) => {
      const locked = entity(Envelope, { lock: 'read', relations } as never);
      const plan = createRegistry({
        store,
        policies: [policy(Envelope, { where: () => toWhere(rule) })],
      }).plan({ found: list(locked, { onMissing: 'skip' }) });
      const { found } = await db.dataSource.transaction((tx) =>
        plan.run({ input: { found: keyPaths.id }, ctx: { tx } }),
      );
      const expected = (await idsOf(toWhere(rule))).sort((a, b) => a - b);
      expect((found as Envelope[]).map(({ id }) => id)).toEqual(expected);
    });
    await fc.assert(property, runs(40));
  });

  it('allow exactly the rows that findBy gives, as a policy', async () => {
    const all = keyPaths.id;
    const property = fc.asyncProperty(criteria, async (rule) => {
      const policies = [policy(Envelope, { where: () => toWhere(rule) })];
      const { found } = await createRegistry({ store, policies })
        .plan({ found: list(Envelope, { onMissing: 'skip' }) })
        .run({ input: { found: all } });
      const expected = await db.dataSource.manager.find(Envelope, {
        where: toWhere(rule),
        order: { id: 'ASC' },
      });
      expect(found).toEqual(expected);
    });
    // One store, so that criteria of a like form meet each other's statements.
    const store = typeormStore(db.dataSource);
    await fc.assert(property, runs(200));
  });
});
