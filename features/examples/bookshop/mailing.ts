import { createRequire } from 'node:module';
import type * as Danfo from 'danfojs-node';

const { merge } = createRequire(import.meta.url)('danfojs-node') as typeof Danfo;

/** One row for each customer who bought something: their address, and the title of their latest purchase. */
export function reviewMailing(customers: Danfo.DataFrame, purchases: Danfo.DataFrame): Danfo.DataFrame | [] {
  // Danfo cannot merge a frame that has no rows.
  if (purchases.shape[0] === 0) return [];
  const [buyers, days] = ['customer_id', 'day'].map((name) => purchases.column(name).values);
  const latest = new Map<unknown, number>();
  buyers!.forEach((buyer, row) => {
    if (!latest.has(buyer) || days![row]! >= days![latest.get(buyer)!]!) latest.set(buyer, row);
  });
  const left = purchases.iloc({ rows: [...latest.values()] });
  return merge({ left, right: customers, on: ['customer_id'], how: 'inner' }).loc({ columns: ['email', 'title'] });
}
