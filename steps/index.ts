import '../support/parameter-types.js';
import '../support/hooks.js';
import './fixtures.js';
import './files.js';
import './environment.js';
import './sql.js';
import './filters.js';
import './verbs.js';
import './code.js';
import './python.js';
import './rows.js';
import './shape.js';
import './values.js';
import './quality.js';
import './failures.js';
import './pipelines.js';

export { everyRun } from '../support/perform.js';
export { FramespecWorld } from '../support/world.js';
