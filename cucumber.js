export default {
  loader: ['ts-node/esm'],
  import: ['steps/index.ts', 'features/**/*.steps.ts'],
};
