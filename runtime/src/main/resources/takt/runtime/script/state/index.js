// The state of all programs, as Java saves, restores and shows it.

import { programs } from '../programs.js';
import { Declaration } from './declaration.js';
import { describe } from './describe.js';
import { Restorer } from './restore.js';
import { save } from './save.js';

/** @import { SavedState } from './save.js' */

/** @type {Map<object, Declaration>} */
const declarations = new Map();

/** @param {(typeof programs)[number]} program */
const declarationOf = (program) => /** @type {Declaration} */ (declarations.get(program));

/** Notes the state of the program that has just loaded. */
export function declareState() {
  const program = programs[programs.length - 1];
  declarations.set(program, new Declaration(program.roots, program.params));
}

export const retainsState = () => programs.some((program) => program.retainedRoots.length > 0);

/** @param {boolean} retainedOnly */
export function saveState(retainedOnly) {
  return JSON.stringify(
    programs.map((program) => {
      const { name, dueMs, lastRunMs, random } = program;
      const state = save(retainedOnly ? program.retainedRoots : program.roots, declarationOf(program));
      return retainedOnly ? { name, state } : { name, state, dueMs, lastRunMs, random };
    }),
  );
}

/**
 * @param {string} json
 * @param {boolean} retainedOnly
 * @returns {string[]} What did not carry over.
 */
export function restoreState(json, retainedOnly) {
  /** @type {{ name: string, state: SavedState, dueMs?: number, lastRunMs?: number, random: number }[]} */
  const savedPrograms = JSON.parse(json);
  return savedPrograms.flatMap(({ name, state, dueMs, lastRunMs, random }) => {
    const program = programs.find((each) => each.name === name);
    if (!program) return state.roots.length > 0 ? [`program ${name} is gone, and its state with it`] : [];
    if (!retainedOnly) {
      // One that ran in each scan has no due time, and a replay may give it `every`.
      Object.assign(program, { dueMs: dueMs ?? lastRunMs ?? NaN, lastRunMs: lastRunMs ?? NaN, random });
    }
    const roots = retainedOnly ? program.retainedRoots : program.roots;
    const { notes } = new Restorer(state, declarationOf(program), retainedOnly).into(roots);
    return notes.map((note) => `program ${name}: the state ${note}`);
  });
}

/** @param {number} index */
export const describeState = (index) => describe(programs[index].roots);
