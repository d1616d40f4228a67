import '../support/parameter-types.js';
import '../support/hooks.js';
import './fixtures.js';
import './environment.js';
import './sql.js';
import './filters.js';
import './rows.js';
import './shape.js';
import './values.js';

export { FramespecWorld } from '../support/world.js';
