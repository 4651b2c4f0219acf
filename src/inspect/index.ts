export { createGraph } from '../expand/graph.js';
export { findProblems, refuseProblems } from './check/index.js';
export { explain } from './explain.js';
export { finalized } from './finalize.js';
export { missingKey } from './missing-key.js';
export { validate } from './validate.js';
