export { explain } from './explain.js';
export { missingKey } from './missing-key.js';
