import { only, type TransformType } from './transform.js';

export const flatten: TransformType = { keys: [], inputs: 'many', prepare: () => ({ apply: only }) };
