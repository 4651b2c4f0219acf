export { explain, graphOf } from './explain.js';
export { missingKey } from './missing-key.js';
