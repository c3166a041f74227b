import { graphql } from 'graphql';
import { createRegistry, entity, fromRoot, many, policy } from 'resolvent';
import { ResolvedArg, withRegistry } from 'resolvent/graphql';
import { typeormStore } from 'resolvent/typeorm';
import { buildSchema, Field, FieldResolver, Int, ObjectType, Query, Resolver } from 'type-graphql';
import { Column, Entity, ManyToOne, PrimaryColumn } from 'typeorm';
import { databases, useDatabase } from '../support/databases.js';

@ObjectType()
@Entity()
class Author {
  @Field(() => Int) @PrimaryColumn() id: number;
}

@ObjectType()
@Entity()
class Post {
  @Field(() => Int) @PrimaryColumn() id: number;
  @Column() authorId: number;
}

@ObjectType()
@Entity()
class Comment {
  @Field(() => Int) @PrimaryColumn() id: number;
  @Column() isSpam: boolean;
  @ManyToOne(() => Post) post: Post;
}

@Resolver(() => Post)
class PostResolver {
  @Query(() => [Post])
  posts(@ResolvedArg(many(Post, { take: 100 })) posts: Post[]) {
    return posts;
  }

  @FieldResolver(() => Author)
  author(@ResolvedArg(entity(Author, { from: fromRoot('authorId') })) author: Author) {
    return author;
  }

  @FieldResolver(() => [Comment])
  latest(
    @ResolvedArg(many(Comment, { parent: 'post', order: { id: 'DESC' }, take: 5 }))
    latest: Comment[],
  ) {
    return latest;
  }
}

const range = (length) => Array.from({ length }, (_, index) => index);
// Post n has n % 10 comments, of which every third is spam.
const commentsOf = (post) =>
  range(post % 10).map((n) => ({ id: 10 * post + n, isSpam: n % 3 === 2, post: { id: post } }));

describe.each(databases)('a nested GraphQL query on %s', (kind) => {
  const db = useDatabase(kind, { entities: [Author, Post, Comment] }, async ({ manager }) => {
    await manager.insert(
      Author,
      range(7).map((id) => ({ id })),
    );
    await manager.insert(
      Post,
      range(120).map((id) => ({ id, authorId: id % 7 })),
    );
    await manager.insert(Comment, range(120).flatMap(commentsOf));
  });

  it('gives 100 posts with their authors and five latest comments from three statements', async () => {
    const registry = createRegistry({
      store: typeormStore(db.dataSource),
      policies: [policy(Comment, { where: () => ({ isSpam: false }) })],
    });
    const schema = withRegistry(await buildSchema({ resolvers: [PostResolver] }), registry);
    const source = '{ posts { id author { id } latest { id } } }';

    const posts = range(100).map((id) => ({
      id,
      author: { id: id % 7 },
      latest: commentsOf(id)
        .filter(({ isSpam }) => !isSpam)
        .slice(-5)
        .reverse()
        .map(({ id }) => ({ id })),
    }));
    expect(await graphql({ schema, source, contextValue: {} })).toEqual({ data: { posts } });
    expect(db.statements).toHaveLength(3);
  });
});
