import * as r from 'resolvent';
import { anonymous, askFields, forbidden, hosts, missing } from '../../support/hosts.js';
import type { StoreDatabase } from '../support/database.js';
import { row } from '../support/matchers.js';
import { keyRows } from '../support/rows.js';
import { keyTable } from '../support/tables.js';

const { entity, fromBinding, fromContext, fromRoot, optional } = r;

export function describeServerKeys(db: StoreDatabase) {
  const t = db.targets;

  describe.each(hosts)('in %s', (_, host) => {
    const ask = (bindings, input, ctx?) => host.ask(db.registry(), bindings, input, ctx);

    it('come from the context, beside a key of the client', async () => {
      const post = entity(t.Post, { by: { slug: 'slug', authorId: fromContext('user.id') } });
      expect(await ask({ post }, { slug: 'third' }, { user: { id: 2 } })).toEqual({ post: row(3) });
      expect(await ask({ post }, { slug: 'third' }, { user: { id: 1 } })).toEqual(missing('slug'));
      expect(await ask({ post }, { slug: 'third' }, {})).toEqual(anonymous());
    });

    it("come from another binding, whose error is the call's", async () => {
      const bindings = {
        author: entity(t.User, {
          from: fromBinding('post.authorId'),
          authorize: ({ entity }) => entity.id === 1,
          onDenied: 'FORBIDDEN',
        }),
        post: t.Post,
      };
      expect(await ask(bindings, { postId: 2 })).toEqual({ post: row(2), author: row(1) });
      expect(await ask(bindings, { postId: 3 })).toEqual(forbidden());
      expect(await ask(bindings, { postId: 99 })).toEqual(missing('postId'));
    });

    it('make up a composite key', async () => {
      const by = { line: fromBinding('ticket.seatLine'), letter: fromBinding('ticket.seatLetter') };
      const bindings = { ticket: t.Ticket, seat: entity(t.Seat, { by }) };
      expect(await ask(bindings, { ticketId: 1 })).toMatchObject({ seat: { guest: 'Bo' } });
      expect(await ask(bindings, { ticketId: 3 })).toEqual(missing());
    });
  });

  it('come from the roots of field resolvers, in one statement and under the policies', async () => {
    const roots = await Promise.all([1, 2, 3].map((id) => db.orm.findFirst('Post', { id })));
    const policies = [r.policy(t.User, { where: db.where('User', { active: true }) })];
    const editor = optional(entity(t.User, { from: fromRoot('editorId') }));
    db.forget();
    expect(await askFields(db.registry({ policies }), { editor }, roots)).toEqual([
      { editor: row(2) },
      missing(),
      { editor: null },
    ]);
    expect(db.reads()).toHaveLength(1);
  });

  // A `Date` cannot hold the digits of a precise instant.
  const types = Object.keys(keyRows).filter(
    (type) => db.has(keyTable(type)) && type !== 'preciseInstant',
  );

  it.each(types)(
    'may be the property of the type %s that the store itself has loaded',
    async (type) => {
      const target = t[keyTable(type)];
      const plan = db.registry().plan({
        first: entity(target, { by: 'n' }),
        again: entity(target, { from: fromBinding('first.id') }),
      });
      const numbers = keyRows[type].map((_, n) => n);
      const ctx = {};
      const answers = await Promise.all(numbers.map((n) => plan.run({ input: { n }, ctx })));
      expect(answers.map(({ again }) => again.n)).toEqual(numbers);
    },
  );
}
