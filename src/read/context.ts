import type { Inputs } from '../inputs/record.js';
import type { Settings } from '../options/settings.js';

/** What every stage of one load works with. */
export interface Context {
  readonly settings: Settings;
  readonly inputs: Inputs;
}
