import { isRecord } from '../../base/objects.js';
import type { Model, Path, QueryShape } from '../../contracts/store.js';
import type { Planner } from '../../extension/resolver.js';
import { columnAt } from '../entity/properties.js';

type Order = NonNullable<QueryShape['order']>;

/** Checks `order`, and ends it in the primary key, so that `take` always takes the same rows. */
export function planOrder(tree: unknown, model: Model, planner: Planner): Order {
  function read(node: unknown, path: Path): Order {
    if (isRecord(node))
      return Object.entries(node).flatMap(([name, child]) => read(child, [...path, name]));
    const direction = typeof node === 'string' && path.length > 0 ? node.toUpperCase() : undefined;
    if (direction !== 'ASC' && direction !== 'DESC') {
      throw planner.fault(`"order" must give each column 'ASC' or 'DESC', as in { id: 'DESC' }.`);
    }
    const column = columnAt(model, path, planner);
    if (model.columns.some((own) => own.join() === column.path.join()))
      return [{ path: column.path, direction }];
    throw planner.fault(
      `${model.name}.${path.join('.')} is not a column of its own. Order by one that is.`,
    );
  }

  const given = read(tree ?? {}, []);
  const rest = model.primaryKey.filter(
    (key) => !given.some(({ path }) => path.join() === key.join()),
  );
  return [...given, ...rest.map((path) => ({ path, direction: 'ASC' as const }))];
}
