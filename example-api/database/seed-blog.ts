import type { EntityManager } from 'typeorm';
import { Comment, Post, PostStatus, User } from '../entities/blog.js';
import { slugify } from '../text.js';

export async function seedBlog(manager: EntityManager): Promise<void> {
  const ada = await manager.save(User, { handle: 'ada', name: 'Ada' });
  const grace = await manager.save(User, { handle: 'grace', name: 'Grace' });

  const write = (
    author: User,
    day: string,
    title: string,
    body: string,
    status = PostStatus.PUBLISHED,
  ) =>
    manager.save(Post, {
      author,
      createdAt: new Date(day),
      slug: slugify(title),
      title,
      body,
      status,
    });
  const comment = (post: Post, text: string) => manager.save(Comment, { postId: post.id, text });

  const hello = await write(ada, '2024-01-15', 'Hello, world', 'A handler gets entities, not ids.');
  const odessas = await write(grace, '2024-02-10', 'Two Odessas', 'One has a port, one has oil.');
  await write(ada, '2024-03-05', 'Dates and time zones', 'Is 01/02/2024 in January?');
  await write(grace, '2024-06-20', 'One query for 100 rows', 'Lookups share a statement.');
  await write(ada, '2024-07-01', 'Half an idea', 'Only Ada sees this draft.', PostStatus.DRAFT);

  await comment(hello, 'Welcome!');
  await comment(hello, 'What happens when the id is wrong?');
  await comment(odessas, 'There is one in Missouri, too.');
}
