// The signed-in user, required and optional.
import { currentUser, optional } from 'resolvent';
import { ResolvedArg } from 'resolvent/graphql';
import { Query, Resolver } from 'type-graphql';
import { User } from '../entities/blog.js';
import { procedure, resolve, router } from '../trpc.js';

export const me = currentUser(User);
const viewer = optional(me);

const greet = (viewer?: User | null): string => `Hello, ${viewer?.name ?? 'stranger'}!`;

export const accountRouter = router({
  me: procedure.use(resolve({ me }, { label: 'account.me' })).query(({ ctx }) => ctx.me),
  greeting: procedure.use(resolve({ viewer })).query(({ ctx }) => greet(ctx.viewer)),
});

@Resolver()
export class AccountResolver {
  @Query(() => User, { nullable: true })
  me(@ResolvedArg(me) me: User): User {
    return me;
  }

  @Query(() => String)
  greeting(@ResolvedArg(viewer) viewer?: User | null): string {
    return greet(viewer);
  }
}
