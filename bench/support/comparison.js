import { node, project, supportFile } from './project.js';

export const folder = project({
  'compare-tables.js': supportFile('compare-tables.js'),
  'tables.js': supportFile('tables.js'),
});

export const comparison = (task) =>
  node(folder, 'compare-tables.js', JSON.stringify({ contender: 'framespec', ...task }));
