import type { Bindable } from 'resolvent';
import { Post } from '../entities/blog.js';
import { BookingId } from '../resolvers/booking-id.js';
import { Tracking } from '../resolvers/tracking.js';
import { me } from '../topics/account.js';
import { to } from '../topics/archive.js';
import { comment } from '../topics/comments.js';
import { game } from '../topics/games.js';
import { order } from '../topics/orders.js';
import { cities, city } from '../topics/places.js';
import { postByKey } from '../topics/posts.js';
import { campaign, visitorId } from '../topics/visits.js';
import type { Example } from './browser/types.mjs';

interface Declared extends Example {
  /** The procedure's own bindings, to be explained. */
  bindings: Record<string, Bindable>;
  /** The name of its tab in GraphiQL, if it has one. */
  tab?: string;
}

const cityFields = 'id slug name population region { name country { name } }';
const postFields = 'id slug title status createdAt author { name }';

const citySlugs = {
  procedure: 'places.city',
  field: 'city',
  selection: cityFields,
  bindings: { city },
};
const postId = {
  procedure: 'posts.byId',
  field: 'post',
  selection: postFields,
  bindings: { post: Post },
};

export const examples: Declared[] = [
  {
    ...citySlugs,
    id: 'hit',
    group: 'Start here',
    title: 'A hit',
    tab: 'Hit',
    note: 'Three slugs name one city. Try "united-states" and "texas" for the other Odessa.',
    input: { countrySlug: 'ukraine', regionSlug: 'odesa', citySlug: 'odessa' },
  },
  {
    ...citySlugs,
    id: 'miss',
    group: 'Start here',
    title: 'A miss',
    tab: 'Miss',
    note: 'No such city is in Ohio. Each API says NOT_FOUND in its own form, and no handler runs.',
    input: { countrySlug: 'united-states', regionSlug: 'ohio', citySlug: 'odessa' },
  },
  {
    ...postId,
    id: 'malformed',
    group: 'Start here',
    title: 'A malformed key',
    tab: 'MalformedKey',
    note: 'MariaDB would read this id as 1, and PostgreSQL would fail. It never reaches the database.',
    input: { id: '1abc' },
  },
  {
    ...citySlugs,
    id: 'batch',
    group: 'Start here',
    title: 'A batch',
    tab: 'Batch',
    note: 'Three calls in one request share one statement, and the last one fails alone.',
    selection: 'name population region { name }',
    input: [
      { countrySlug: 'ukraine', regionSlug: 'odesa', citySlug: 'odessa' },
      { countrySlug: 'united-states', regionSlug: 'texas', citySlug: 'odessa' },
      { countrySlug: 'greece', regionSlug: 'attica', citySlug: 'atlantis' },
    ],
  },
  {
    id: 'list',
    group: 'Entities',
    title: 'A list of ids',
    note: 'The cities come in the order of their ids, from one statement. Spoil one to see the error.',
    procedure: 'places.cities',
    field: 'cities',
    selection: 'id name population',
    bindings: { cities },
    input: { ids: ['5527554', '698740', '2643743'] },
  },
  {
    id: 'id-or-slug',
    group: 'Entities',
    title: 'An id or a slug',
    note: 'One input is tried as an id, and then as a slug. Try "2".',
    procedure: 'posts.byKey',
    field: 'postByKey',
    selection: postFields,
    bindings: { post: postByKey },
    input: { key: 'two-odessas' },
  },
  {
    id: 'parent',
    group: 'Entities',
    title: 'A post and its comment',
    note: 'The comment must belong to the post. Comment 3 belongs to another.',
    procedure: 'comments.byId',
    field: 'comment',
    selection: 'id text postId',
    bindings: { post: Post, comment },
    input: { postId: '1', commentId: '2' },
  },
  {
    id: 'polymorphic',
    group: 'Entities',
    title: 'One id, three tables',
    tab: 'GameSession',
    note: 'A ULID names a game session of any kind. Try "01HQ3VA7T3R6Q9P2N5M8K1J4HG".',
    procedure: 'games.session',
    field: 'gameSession',
    selection: '__typename id points completedAt',
    bindings: { game },
    input: { id: '01HQ3V8K2M7N4P6R9S0T5W1XYZ' },
  },
  {
    ...postId,
    id: 'policy',
    group: 'Entities',
    title: 'A draft, under a policy',
    note: 'To anyone but its author, a draft looks like no post at all. Sign in as Ada.',
    input: { id: '5' },
  },
  {
    id: 'dates',
    group: 'Values',
    title: 'Dates',
    note: 'Dates as people write them. Try "today" for the second, or the ambiguous "01/02/2024".',
    procedure: 'archive.between',
    field: 'archive',
    selection: 'title createdAt',
    bindings: { from: Date, to },
    input: { from: '2024-01-01', to: '1 March 2024' },
  },
  {
    id: 'value-object',
    group: 'Values',
    title: 'A value object',
    note: "A resolver of the application's own turns text into a BookingId.",
    procedure: 'bookings.byId',
    field: 'booking',
    selection: 'id year serial',
    bindings: { id: BookingId },
    input: { id: 'bk-2024-0042' },
  },
  {
    id: 'xml',
    group: 'Values',
    title: 'An XML payload',
    note: 'The text is parsed, and then checked by a schema. Try a quantity of "many".',
    operation: 'mutation',
    procedure: 'orders.receive',
    field: 'receiveOrder',
    selection: 'customer items { sku quantity }',
    bindings: { order },
    input: { xml: "<order><customer>Ada</customer><item sku='007' quantity='2'/></order>" },
  },
  {
    id: 'request',
    group: 'Values',
    title: 'A uid and the request',
    note: 'The UUID arrives in its canonical form. The rest is read from the HTTP request.',
    procedure: 'visits.current',
    field: 'visit',
    selection: 'visitorId campaign address userAgent',
    bindings: { visitorId, campaign, tracking: Tracking },
    input: { visitorId: '0192F0C1-7B3A-7C4D-9E5F-6A7B8C9D0E1F' },
  },
  {
    id: 'user',
    group: 'Values',
    title: 'The signed-in user',
    note: 'This binding reads no input. It is UNAUTHORIZED until you sign in.',
    procedure: 'account.me',
    field: 'me',
    selection: 'id handle name',
    bindings: { me },
    input: {},
  },
];
