// Dates, as a bare class and with options.
import { datetime, withDefault } from 'resolvent';
import { ResolvedArg } from 'resolvent/graphql';
import { Query, Resolver } from 'type-graphql';
import { Between } from 'typeorm';
import { z } from 'zod';
import { dataSource } from '../database/data-source.js';
import { Post, PostStatus } from '../entities/blog.js';
import { procedure, resolve, router } from '../trpc.js';

/** Also takes "today" and "yesterday", and is now when it is left out. */
const to = withDefault(datetime({ relative: true }), () => new Date());

const between = (from: Date, to: Date): Promise<Post[]> =>
  dataSource.manager.find(Post, {
    where: { createdAt: Between(from, to), status: PostStatus.PUBLISHED },
    order: { createdAt: 'ASC' },
  });

export const archiveRouter = router({
  between: procedure
    .input(z.object({ from: z.string(), to: z.string().optional() }))
    .use(resolve({ from: Date, to }, { label: 'archive.between' }))
    .query(({ ctx }) => between(ctx.from, ctx.to)),
});

@Resolver()
export class ArchiveResolver {
  @Query(() => [Post])
  archive(@ResolvedArg('from') from: Date, @ResolvedArg('to', to) to: Date): Promise<Post[]> {
    return between(from, to);
  }
}
