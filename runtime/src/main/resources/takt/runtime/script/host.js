// What Java calls.

import './globals.js';
import './takt.js';
import { runScan, setScan } from './programs.js';
import { phase } from './shared.js';
import { declareState } from './state/index.js';
import { openTags } from './tree.js';

export { beginProgram, makeAllDue } from './programs.js';
export { describeState, restoreState, retainsState, saveState } from './state/index.js';

/** @param {Record<string, any>} exports */
export function endProgram(exports) {
  setScan(exports.scan);
  declareState();
}

export function finishLoading() {
  openTags();
  phase.loaded = true;
  return runScan;
}
