const steps = { loader: ['ts-node/esm'], import: ['steps/index.ts', 'features/**/*.steps.ts'] };

export default { ...steps, tags: 'not @python' };

// Needs Python and Java: `npm run python` builds the environment.
export const python = { ...steps, tags: '@python', worldParameters: { framespec: { python: './.venv' } } };
