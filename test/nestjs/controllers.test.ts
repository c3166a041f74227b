import {
  Body,
  Catch,
  ClassSerializerInterceptor,
  Controller,
  Get,
  Inject,
  Injectable,
  Module,
  NotFoundException,
  Param,
  Post as HttpPost,
  Query,
  Scope,
  UseFilters,
  UseGuards,
  UseInterceptors,
  UsePipes,
  ValidationPipe,
} from '@nestjs/common';
import { Reflector, REQUEST, RouterModule } from '@nestjs/core';
import { ApiNotFoundResponse, DocumentBuilder, SwaggerModule } from '@nestjs/swagger';
import { IsString } from 'class-validator';
import * as r from 'resolvent';
import { Resolved, ResolvedParam, RESOLVENT_REGISTRY, ResolventModule } from 'resolvent/nestjs';
import { typeormStore } from 'resolvent/typeorm';
import { retry } from 'rxjs';
import { z } from 'zod';
import { Comment, Post, useBlog, User, Village } from '../support/blog.js';
import { platforms, startApp, type App } from './app.js';

const db = useBlog('sqlite');

class Edit {
  @IsString() title: string;
}

@Injectable()
class Mailer {}

@Injectable({ scope: Scope.REQUEST })
class Visit {
  constructor(@Inject(REQUEST) readonly req) {}
}

@Module({
  providers: [Mailer, Visit, { provide: 'source', useFactory: () => db.dataSource }],
  exports: [Visit, 'source'],
})
class Services {}

@Catch(NotFoundException)
class Gone {
  catch(exception, host) {
    host.switchToHttp().getResponse().status(410).send({ reason: exception.cause.reason });
  }
}

const village = r.entity(Village, { by: { district: { slug: 'district' }, slug: 'slug' } });
let attempts = 0;

abstract class Base {
  @Get('inherited/:id') inherited(@ResolvedParam('id') user: User) {
    return { id: user.id };
  }
  @Get('overridden/:id') overridden(@ResolvedParam('id', () => User) found: User | Post): object {
    return found;
  }
}

@Controller('posts')
class Posts extends Base {
  @Get('overridden/:id') override overridden(@ResolvedParam('id', () => Post) found: Post) {
    return { slug: found.slug };
  }
  @Get() some(@Resolved(r.list(Post, { from: r.queryParam('ids') })) posts: Post[]) {
    return posts.map(({ id }) => id);
  }
  @Get('villages/:district/:slug') village(@Resolved(village) found: Village) {
    return found;
  }
  @Get('bare/:slug') bare(@Resolved() post: Post) {
    return post;
  }
  @Get('mixed/:id') mixed(
    @Query('word') word: string,
    @ResolvedParam('id') post: Post,
    @Param('id') id: string,
    ...rest: unknown[]
  ) {
    return [word, post.id, id, rest.filter(Boolean)];
  }
  @Get('filtered/:id') @UseFilters(Gone) filtered(@ResolvedParam('id') _post: Post) {}
  @Get('retried/:id')
  @UseInterceptors({ intercept: (_, next) => next.handle().pipe(retry(1)) })
  retried(@ResolvedParam('id') post: Post, @Resolved(r.custom(() => ++attempts)) attempt: number) {
    if (attempt % 2 === 1) throw new Error('Deadlock');
    return { id: post.id };
  }
  @Get('piped/:id') @UsePipes({ transform: (value) => String(value) }) piped(
    @ResolvedParam('id') _post: Post,
  ) {}
  @Get('services/all')
  services(
    @Resolved(r.service(Mailer)) mailer: Mailer,
    @Resolved(r.service(Visit)) visit: Visit,
    @Resolved(r.service(Visit)) again: Visit,
    @Resolved(r.optional(r.service('none'))) none: unknown,
  ) {
    return [mailer instanceof Mailer, visit.req.headers['x-visit'], visit === again, typeof none];
  }
  @Get(':id') @ApiNotFoundResponse() show(@ResolvedParam('id') post: Post) {
    return post;
  }
  @Get(':postId/comments/:id')
  comment(
    @ResolvedParam('postId') _post: Post,
    @ResolvedParam('id', r.entity(Comment, { parent: 'post' })) comment: Comment,
  ) {
    return comment;
  }
  @Get(':id/tenant')
  tenant(
    @ResolvedParam('id', { as: 'mine' }) _post: Post,
    @Resolved(r.entity(User, { from: r.fromBinding('mine.tenantId') })) user: User,
  ) {
    return user;
  }
  @HttpPost(':postId') edit(@Resolved(r.entity(Post)) post: Post, @Body() edit: Edit) {
    return [post.id, edit.title];
  }
  @HttpPost(':id/move')
  move(
    @ResolvedParam('id') post: Post,
    @Resolved(r.entity(User, { from: r.body('userId') })) user: User,
    @Resolved(r.payload(z.object({ note: z.string() }), { from: r.body() })) { note },
  ) {
    return [post.id, user.id, note];
  }
}

@Controller({ path: 'scoped/:postId', scope: Scope.REQUEST })
class Scoped extends Base {
  constructor(private readonly visit: Visit) {
    super();
  }
  @Get() show(@ResolvedParam('postId') post: Post, @Resolved(r.service(Visit)) visit: Visit) {
    return [post.id, visit === this.visit];
  }
}

const resolvent = () =>
  ResolventModule.forRootAsync({
    imports: [Services],
    inject: ['source'],
    useFactory: async (source) => ({ store: typeormStore(source) }),
  });

describe.each(platforms)('a controller on %s', (platform) => {
  let app: App;
  beforeAll(async () => {
    app = await startApp(
      { imports: [Services, resolvent()], controllers: [Posts, Scoped] },
      {
        platform,
        prepare(nest) {
          nest.useGlobalPipes(
            new ValidationPipe({
              transform: true,
              whitelist: true,
              validateCustomDecorators: true,
            }),
          );
          nest.useGlobalInterceptors(new ClassSerializerInterceptor(nest.get(Reflector)));
        },
      },
    );
  });
  afterAll(() => app?.close());
  beforeEach(() => void app.errors.splice(0));

  const get = async (path, headers = {}) => (await fetch(app.url + path, { headers })).json();
  const post = async (path, body) =>
    (
      await fetch(app.url + path, {
        method: 'POST',
        headers: { 'content-type': 'application/json' },
        body: JSON.stringify(body),
      })
    ).json();

  it.each([
    ['/posts/2', { slug: 'second' }],
    ['/posts?ids=3,1', [3, 1]],
    ['/posts/villages/kozyatynskyi/ivankivtsi', { id: 2 }],
    ['/posts/bare/fifth', { id: 5 }],
    ['/posts/2/comments/3', { text: 'Comment 3' }],
    ['/posts/1/comments/3', { statusCode: 404, inputs: ['id'] }],
    ['/posts/4/tenant', { email: 'user2@example.com' }],
    ['/posts/mixed/2?word=w', ['w', 2, '2', []]],
    ['/posts/inherited/2', { id: 2 }],
    ['/scoped/1/inherited/2', { id: 2 }],
    ['/posts/overridden/2', { slug: 'second' }],
    ['/scoped/1/overridden/2', { email: 'user2@example.com' }],
  ])('answers %s beside ValidationPipe and ClassSerializerInterceptor', async (path, answer) => {
    expect(await get(path)).toMatchObject(answer);
  });

  it("refuses with Nest's own exception, which is not logged and which a filter can catch", async () => {
    expect(await get('/posts/99')).toEqual({
      statusCode: 404,
      error: 'Not Found',
      message: 'Post not found for id "99".',
      code: 'NOT_FOUND',
      reason: 'missing',
      inputs: ['id'],
    });
    expect(await get('/posts/filtered/x')).toEqual({ reason: 'malformed' });
    expect(app.errors).toEqual([]);
  });

  it('lets neither the body nor the query replace a path parameter, and still has the body validated', async () => {
    expect(await post('/posts/1?postId=2', { postId: 2, id: 2, title: 'New' })).toEqual([1, 'New']);
    expect(await post('/posts/1', { title: 7 })).toMatchObject({
      statusCode: 400,
      message: ['title must be a string'],
    });
  });

  it('reads the body with body()', async () => {
    expect(await post('/posts/1/move', { userId: 2, note: 'Yours' })).toEqual([1, 2, 'Yours']);
    expect(await post('/posts/1/move', { userId: 2 })).toMatchObject({
      statusCode: 400,
      issues: [{ path: ['note'] }],
    });
  });

  it('resolves again when an interceptor retries', async () => {
    expect(await get('/posts/retried/1')).toEqual({ id: 1 });
    expect(db.statements).toHaveLength(2);
  });

  it("gives service() the providers of any module, and each request's own", async () => {
    const answers = await Promise.all(
      ['a', 'b'].map((visit) => get('/posts/services/all', { 'x-visit': visit })),
    );
    expect(answers).toEqual([
      [true, 'a', true, 'undefined'],
      [true, 'b', true, 'undefined'],
    ]);
    expect(await get('/scoped/2')).toEqual([2, true]);
  });

  it('says so when a pipe replaces the parameter', async () => {
    expect(await get('/posts/piped/1')).toMatchObject({ statusCode: 500 });
    expect(String(app.errors)).toContain('A pipe has replaced a resolved parameter');
  });

  it("tells Swagger each route's path parameters, and no entity", () => {
    const { paths, components } = SwaggerModule.createDocument(
      app.nest,
      new DocumentBuilder().build(),
    );
    const parametersOf = (path) =>
      paths[path].get.parameters
        .map((one) => `${one['in']} ${one['name']}: ${one['schema'].type}`)
        .sort();
    expect(parametersOf('/posts/{postId}/comments/{id}')).toEqual([
      'path id: string',
      'path postId: string',
    ]);
    expect(parametersOf('/posts/villages/{district}/{slug}')).toEqual([
      'path district: string',
      'path slug: string',
    ]);
    expect(parametersOf('/posts/mixed/{id}')).toEqual(['path id: string', 'query word: string']);
    expect(parametersOf('/posts')).toEqual([]);
    expect(Object.keys(components.schemas)).toEqual(['Edit']);
  });

  it('exports its registry', async () => {
    const plan = app.nest.get(RESOLVENT_REGISTRY).plan({ mailer: r.service(Mailer) });
    expect(await plan.run()).toEqual({ mailer: app.nest.get(Mailer) });
  });
});

describe('bootstrap', () => {
  it('reports every mistaken declaration, by its method', async () => {
    @Controller('mistakes')
    class Mistakes {
      @Get(':postId') misspelt(@ResolvedParam('id') _post: Post) {}
      @Get('union/:id') union(@ResolvedParam('id') _post: Post | User) {}
      @Get('orphan/:id') orphan(
        @ResolvedParam('id', r.entity(Comment, { parent: 'post' })) _comment: Comment,
      ) {}
      @Get('twins/:a/:b') twins(
        @ResolvedParam('a', { as: 'post' }) _a: Post,
        @ResolvedParam('b', { as: 'post' }) _b: Post,
      ) {}
    }
    const { faults } = await startApp({ imports: [resolvent()], controllers: [Mistakes] }).catch(
      (error) => error,
    );
    expect(faults).toEqual([
      expect.stringMatching(
        /"id" in Mistakes\.misspelt: it reads "id", and no such input is declared/,
      ),
      expect.stringMatching(/Mistakes\.union: .* Write @ResolvedParam\('id', \(\) => YourClass\)/),
      expect.stringMatching(/Mistakes\.orphan: its parent "post" is a Post, and the call has none/),
      expect.stringMatching(/Mistakes\.twins: it cannot be named "post"/),
    ]);
  });

  it('asks for ResolventModule when it is not imported', async () => {
    await expect(startApp({ controllers: [Posts] })).rejects.toThrow(
      'Import ResolventModule.forRoot',
    );
  });

  it('asks for options when the factory gives none', async () => {
    const imports = [ResolventModule.forRootAsync({ useFactory: () => undefined })];
    await expect(startApp({ imports })).rejects.toThrow(
      "Return a registry's options, or a registry.",
    );
  });

  it("knows the parameters of the global prefix and of RouterModule, and gives a shared registry Nest's providers", async () => {
    @Controller()
    class Nested {
      @Get() show(
        @ResolvedParam('userId') user: User,
        @ResolvedParam('postId') post: Post,
        @Resolved(r.service(Mailer)) mailer: Mailer,
      ) {
        return [user.id, post.id, mailer instanceof Mailer];
      }
    }
    @Module({ controllers: [Nested], providers: [Mailer] })
    class Feature {}
    const imports = [
      ResolventModule.forRoot(db.registry()),
      Feature,
      RouterModule.register([{ path: ':postId', module: Feature }]),
    ];
    const app = await startApp({ imports }, { prepare: (nest) => nest.setGlobalPrefix(':userId') });
    const answer = await (await fetch(`${app.url}/2/5`)).json();
    await app.close();
    expect(answer).toEqual([2, 5, true]);
  });
});

describe.each(platforms)('the option context, on %s', (platform) => {
  it('gives policies what a guard has left on the request', async () => {
    const guard = {
      canActivate(context) {
        const req = context.switchToHttp().getRequest();
        req.user = { tenantId: Number(req.headers['x-tenant']) };
        return true;
      },
    };
    @Controller()
    @UseGuards(guard)
    class Tenants {
      @Get(':id') show(@ResolvedParam('id') post: Post, @Resolved(r.currentUser()) me: object) {
        return [post.id, me];
      }
    }
    const policies = [r.policy(Post, { where: ({ ctx }) => ({ tenantId: ctx.tenantId }) })];
    const context = async (req) => ({ tenantId: req.user.tenantId });
    const imports = [ResolventModule.forRoot(db.registry({ policies }), { context })];
    const app = await startApp({ imports, controllers: [Tenants] }, { platform });
    const { tenantId } = await db.dataSource.manager.findOneBy(Post, { id: 1 });
    const ask = (tenant) => fetch(`${app.url}/1`, { headers: { 'x-tenant': String(tenant) } });
    const answers = [await (await ask(tenantId)).json(), (await ask(tenantId + 1)).status];
    await app.close();
    expect(answers).toEqual([[1, { tenantId }], 404]);
  });
});
