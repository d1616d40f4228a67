import { only, type TransformType } from './transform.js';

export const reshuffle: TransformType = { keys: ['num_buckets'], inputs: 'one', prepare: () => ({ apply: only }) };
