// An XML document, turned into a validated DTO: see ../xml.ts.
import { payload } from 'resolvent';
import { ResolvedArg } from 'resolvent/graphql';
import { Field, Int, Mutation, ObjectType, Resolver } from 'type-graphql';
import { z } from 'zod';
import { line } from '../text.js';
import { procedure, resolve, router } from '../trpc.js';
import { xmlParser } from '../xml.js';

const quantity = z
  .string()
  .regex(/^0*[1-9]\d{0,5}$/, 'Expected a whole number from 1 to 999999')
  .transform(Number);

export const orderDocument = z
  .object({
    order: z.object({
      customer: line.min(1),
      item: z.array(z.object({ sku: line.min(1), quantity })),
    }),
  })
  .transform(({ order }) => ({ customer: order.customer, items: order.item }));

export const parseOrder = xmlParser(['item']);

const order = payload(orderDocument, { from: 'xml', parse: parseOrder });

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
    .use(resolve({ order }, { label: 'orders.receive' }))
    .mutation(({ ctx }) => ctx.order),
});

@Resolver()
export class OrdersResolver {
  @Mutation(() => Order)
  receiveOrder(@ResolvedArg(order) order: Order): Order {
    return order;
  }
}
