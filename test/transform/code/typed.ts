import { RATE } from './neighbour.js';

enum Band {
  Low = 'low',
}

interface Order {
  amount: number;
}

export const tax = async (orders: Order[]) => orders.map(({ amount }) => ({ tax: amount * RATE, band: Band.Low }));

export default (orders: Order[]) => orders;

export function refuse(): never {
  throw new RangeError('the till is closed');
}
