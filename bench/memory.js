// Our own memory against the number of scenarios.
import { run } from './support/measure.js';
import { node, project, supportFile } from './support/project.js';

const folder = project({ 'sessions.js': supportFile('many-sessions.js') });
console.log('Memory after 2,000 and after 20,000 scenarios');
process.stdout.write((await run(node(folder, '--expose-gc', 'sessions.js'))).output);
