// A uid from the input, and values from the request: see ../resolvers/tracking.ts.
import { header, uid, value, withDefault } from 'resolvent';
import { ResolvedArg } from 'resolvent/graphql';
import { Field, ID, ObjectType, Query, Resolver } from 'type-graphql';
import { z } from 'zod';
import { Tracking } from '../resolvers/tracking.js';
import { procedure, resolve, router } from '../trpc.js';

const visitorId = uid();
const campaign = withDefault(value(z.string(), { from: header('x-campaign') }), 'direct');

@ObjectType()
class Visit {
  @Field(() => ID) visitorId!: string;
  @Field() campaign!: string;
  @Field(() => String, { nullable: true }) address!: string | null;
  @Field(() => String, { nullable: true }) userAgent!: string | null;
}

export const visitsRouter = router({
  current: procedure
    .input(z.object({ visitorId: z.string() }))
    .use(resolve({ visitorId, campaign, tracking: Tracking }, { label: 'visits.current' }))
    .query(({ ctx: { visitorId, campaign, tracking } }) => ({ visitorId, campaign, ...tracking })),
});

@Resolver()
export class VisitsResolver {
  @Query(() => Visit)
  visit(
    @ResolvedArg('visitorId', visitorId) visitorId: string,
    @ResolvedArg(campaign) campaign: string,
    @ResolvedArg() tracking: Tracking,
  ): Visit {
    return { visitorId, campaign, ...tracking };
  }
}
