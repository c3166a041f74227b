// The type of a row that is loaded with `relations` and `select`.
import type { Description, IfDescribed, InstanceOf } from '../contracts/store-types.js';

type Head<Path> = Path extends `${infer Name}.${string}` ? Name : Path;
type Tail<Path, Name> = Path extends `${Name & string}.${infer Rest}` ? Rest : never;
type Branches<Paths> = {
  [Name in Head<Paths> & string]: [Tail<Paths, Name>] extends [never]
    ? true
    : Branches<Tail<Paths, Name>>;
};

/** Both options may be lists of paths: `['author.profile']` is `{ author: { profile: true } }`. */
type TreeOf<Option> = Option extends readonly (infer Paths)[] ? Branches<Paths> : Option;

/** The names that a tree is certain to ask for. */
type Asked<Tree> = Tree extends object
  ? { [K in keyof Tree]-?: Tree[K] extends true | object ? K : never }[keyof Tree]
  : never;

type Below<Tree, K> = K extends keyof Tree
  ? Tree[K] extends object
    ? Tree[K]
    : undefined
  : undefined;

type RelationKeys<R> = R extends readonly (infer Name)[] ? Head<Name> : keyof R;

type Narrowed<P, S> = S extends object
  ? P extends readonly (infer Item)[]
    ? Selected<Item, S, undefined>[]
    : P extends PromiseLike<unknown> | null | undefined
      ? P
      : Selected<P, S, undefined>
  : P;

/** An instance, narrowed to what `select` and `relations` name. */
type Selected<T, S, R> = [S] extends [undefined]
  ? T
  : S extends readonly (infer Name)[]
    ? Pick<T, (Name | RelationKeys<R>) & keyof T>
    : {
        [
          K in keyof T as K extends RelationKeys<R>
            ? K
            : K extends keyof S
              ? S[K] extends false | undefined
                ? never
                : K
              : never
        ]: K extends keyof S ? Narrowed<T[K], S[K]> : T[K];
      };

type Linked<Link, R, S> = Link extends readonly (infer Graph)[]
  ? GraphRow<Graph, R, S>[]
  : Link extends object
    ? GraphRow<Link, R, S>
    : Link;

type GraphRow<Graph, R, S> = Graph extends { columns: infer Row; relations: infer Links }
  ? [R, S] extends [undefined, undefined]
    ? Row
    : {
        [
          K in (keyof Row & (S extends object ? Asked<S> : unknown)) | (keyof Links & Asked<R>)
        ]: K extends keyof Row ? Row[K] : Linked<Links[K & keyof Links], Below<R, K>, Below<S, K>>;
      }
  : never;

type DescribedRow<Type, R, S> =
  Description<Type, R, S> extends infer Parts
    ? Parts extends { row: infer Row }
      ? Row
      : Parts extends { graph: infer Graph }
        ? GraphRow<Graph, R, S>
        : never
    : never;

/** A target's row, with the options `relations` and `select`. */
export type RowOf<Type, R, S> = [R, S] extends [undefined, undefined]
  ? InstanceOf<Type>
  : IfDescribed<Type, DescribedRow<Type, TreeOf<R>, TreeOf<S>>, Selected<InstanceOf<Type>, S, R>>;
