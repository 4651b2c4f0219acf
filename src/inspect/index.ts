export { createGraph } from '../expand/graph.js';
export { explain } from './explain.js';
export { validate } from './validate.js';
