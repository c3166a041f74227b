/** A matcher of the row with this id. */
export const row = (id: unknown) => expect.objectContaining({ id });

/** A matcher of a row with this balance. */
export const holding = (balance: number) => expect.objectContaining({ balance });

export const idsOf = (rows: { id: number }[]) => rows.map(({ id }) => id);

/** For a collection, whose order is the database's choice. */
export const sortedIdsOf = (rows: { id: number }[]) => idsOf(rows).sort((a, b) => a - b);

export const range = (length: number, from = 0) =>
  Array.from({ length }, (_, index) => from + index);
