import { z } from "@hono/zod-openapi";
import type { Queries } from "./database/types";

const whole = (least: number, fallback: number): z.ZodType<number, string | undefined> =>
  z
    .string()
    .regex(least > 0 ? /^[1-9]\d{0,8}$/ : /^\d{1,9}$/, `expected a whole number from ${least}`)
    .default(String(fallback))
    .transform(Number);

interface Window {
  limit: number;
  offset: number;
}

/** The query's fields. A limit above `most` is lowered, and the answer says which one was applied. */
export const pageQuery = (usual = 50, most = 200): Record<keyof Window, z.ZodType<number, string | undefined>> => ({
  limit: whole(1, usual).transform((limit) => Math.min(limit, most)),
  offset: whole(0, 0),
});

export const paginationShape = z
  .object({ limit: z.int(), offset: z.int(), total: z.int(), has_more: z.boolean() })
  .openapi("Pagination");

/** The parts of a statement. They are constants: a caller's text goes in `values`. */
interface Listing {
  select: string;
  from: string;
  orderBy: string;
  values: readonly unknown[];
}

// eslint-disable-next-line @typescript-eslint/no-unnecessary-type-parameters -- only the caller knows its columns
export async function readPage<Row>(
  db: Queries,
  { select, from, orderBy, values }: Listing,
  { limit, offset }: Window,
): Promise<{ rows: Row[]; pagination: z.infer<typeof paginationShape> }> {
  const window = `limit $${values.length + 1} offset $${values.length + 2}`;
  const rows = await db.query<Row>(`select ${select} from ${from} order by ${orderBy} ${window}`, [
    ...values,
    limit,
    offset,
  ]);
  const [{ total } = { total: 0 }] = await db.query<{ total: number }>(`select count(*) as total from ${from}`, values);
  return { rows, pagination: { limit, offset, total, has_more: offset + rows.length < total } };
}
