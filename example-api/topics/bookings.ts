// A value object, through a resolver of your own: see ../resolvers/booking-id.ts.
import { ResolvedArg } from 'resolvent/graphql';
import { Field, ID, Int, ObjectType, Query, Resolver } from 'type-graphql';
import { z } from 'zod';
import { BookingId } from '../resolvers/booking-id.js';
import { procedure, resolve, router } from '../trpc.js';

@ObjectType()
class Booking {
  @Field(() => ID) id!: string;
  @Field(() => Int) year!: number;
  @Field(() => Int) serial!: number;
}

const describe = (id: BookingId): Booking => ({ id: String(id), year: id.year, serial: id.serial });

export const bookingsRouter = router({
  byId: procedure
    .input(z.object({ id: z.string() }))
    .use(resolve({ id: BookingId }, { label: 'bookings.byId' }))
    .query(({ ctx }) => describe(ctx.id)),
});

@Resolver()
export class BookingsResolver {
  @Query(() => Booking, { nullable: true })
  booking(@ResolvedArg('id') id: BookingId): Booking {
    return describe(id);
  }
}
