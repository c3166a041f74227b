// An XML document, turned into a validated DTO.
import { XMLParser, XMLValidator } from 'fast-xml-parser';
import { payload, ResolveError } from 'resolvent';
import { ResolvedArg } from 'resolvent/graphql';
import { Field, Int, Mutation, ObjectType, Resolver } from 'type-graphql';
import { z } from 'zod';
import { line } from '../text.js';
import { procedure, resolve, router } from '../trpc.js';

const parser = new XMLParser({
  ignoreAttributes: false,
  attributeNamePrefix: '',
  // The schema converts values. The parser would take the SKU "007" for the number 7.
  parseTagValue: false,
  // An order of one line has a list of lines too.
  isArray: (name) => name === 'item',
});

function parseXml(text: string): unknown {
  const verdict = XMLValidator.validate(text);
  if (verdict !== true) throw invalid(`The XML is not well-formed at line ${verdict.err.line}.`);
  return parser.parse(text);
}

const invalid = (message: string): ResolveError =>
  new ResolveError({ reason: 'invalid', message, inputs: ['xml'] });

const quantity = z
  .string()
  .regex(/^0*[1-9]\d{0,5}$/, 'Expected a whole number from 1 to 999999')
  .transform(Number);

const orderDocument = z
  .object({
    order: z.object({
      customer: line.min(1),
      item: z.array(z.object({ sku: line.min(1), quantity })),
    }),
  })
  .transform(({ order }) => ({ customer: order.customer, items: order.item }));

export const order = payload(orderDocument, { from: 'xml', parse: parseXml });

@ObjectType()
class OrderItem {
  @Field() sku!: string;
  @Field(() => Int) quantity!: number;
}

@ObjectType()
class Order {
  @Field() customer!: string;
  @Field(() => [OrderItem]) items!: OrderItem[];
}

export const ordersRouter = router({
  receive: procedure
    .input(z.object({ xml: z.string() }))
    .use(resolve({ order }))
    .mutation(({ ctx }) => ctx.order),
});

@Resolver()
export class OrdersResolver {
  @Mutation(() => Order)
  receiveOrder(@ResolvedArg(order) order: Order): Order {
    return order;
  }
}
