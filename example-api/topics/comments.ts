// Two entities in one call, of which one must belong to the other.
import { entity } from 'resolvent';
import { ResolvedArg } from 'resolvent/graphql';
import { FieldResolver, Query, Resolver, Root } from 'type-graphql';
import { z } from 'zod';
import { dataSource } from '../database/data-source.js';
import { Comment, Post } from '../entities/blog.js';
import { procedure, resolve, router } from '../trpc.js';

/** Under any other post than its own, a comment is NOT_FOUND. */
export const comment = entity(Comment, { from: 'commentId', parent: 'post' });

const commentsOn = (post: Post): Promise<Comment[]> =>
  dataSource.manager.find(Comment, { where: { postId: post.id }, order: { id: 'ASC' } });

export const commentsRouter = router({
  onPost: procedure
    .input(z.object({ postId: z.string() }))
    .use(resolve({ post: Post }))
    .query(({ ctx }) => commentsOn(ctx.post)),

  byId: procedure
    .input(z.object({ postId: z.string(), commentId: z.string() }))
    .use(resolve({ post: Post, comment }))
    .query(({ ctx }) => ctx.comment),
});

@Resolver(() => Post)
export class CommentsResolver {
  @FieldResolver(() => [Comment])
  comments(@Root() post: Post): Promise<Comment[]> {
    return commentsOn(post);
  }

  /** In a field resolver, the parent is the field's root. */
  @FieldResolver(() => Comment, { name: 'comment', nullable: true })
  commentOnPost(@ResolvedArg(comment) comment: Comment): Comment {
    return comment;
  }

  @Query(() => Comment, { nullable: true })
  comment(@ResolvedArg('postId') _post: Post, @ResolvedArg(comment) comment: Comment): Comment {
    return comment;
  }
}
