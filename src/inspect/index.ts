export { findProblems, refuseProblems } from './check/index.js';
export { explain } from './explain.js';
export { missingKey } from './missing-key.js';
