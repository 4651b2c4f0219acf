// What only a broken, loosely indented or explained file needs.
export { refuseNoBreakSpaces, translate } from './errors.js';
export { indentFlowLines } from './indent.js';
export { markLines } from './lines.js';
export { blameSlip, refuseLateMarks } from './slips.js';
export { blameTemplate } from './templates.js';
