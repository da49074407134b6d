// Pours saved state into a freshly loaded program. What the script declares as before comes back exactly; what it has
// added, or declares with another type, starts from the script's value.
//
// An online change has one pause between two scans for this, in the interpreter. There a for-of or a destructuring costs
// more than the rest of a loop's body, so the loops over entries do without.

import { Block } from '../blocks/block.js';
import { tag } from '../lookup.js';
import { entriesOf, keyText, kindOf, memberPath } from './declaration.js';

/**
 * @import { Declaration } from './declaration.js'
 * @import { Saved, SavedObject, SavedState } from './save.js'
 * @typedef {{ target: any, saved: SavedObject, path: string }} Pouring
 */

const TYPED_ARRAY = /^(Big)?(Int|Uint|Float)(8|16|32|64)(Clamped)?Array$/;
/** Stands for a value that could not be made again. */
const LOST = Symbol('lost');

export class Restorer {
  /** @type {string[]} What did not carry over, in words. */
  notes = [];
  /** @type {Map<number, any>} */
  #made = new Map();
  /** @type {Pouring[]} */
  #queue = [];
  /** @type {Block<any>[]} */
  #retuned = [];
  #declaration;
  #state;
  #salvages;

  /**
   * @param {SavedState} state
   * @param {Declaration} declaration
   * @param {boolean} [salvages] Whether to leave out what cannot be made again, as at a start, which cannot be turned down.
   */
  constructor(state, declaration, salvages = false) {
    this.#salvages = salvages;
    this.#state = state;
    this.#declaration = declaration;
  }

  /** @param {any[]} roots */
  into(roots) {
    const savedRoots = this.#state.roots.map((place) => this.#state.objects[place]);
    this.#state.roots.slice(0, roots.length).forEach((place, index) => this.#made.set(place, roots[index]));
    // A value keeps its name when it moves to another call of state().
    const homeOf = (/** @type {unknown} */ key, /** @type {number} */ index) =>
      roots.findIndex((root) => Object.hasOwn(root, String(key))) + 1 || Math.min(index + 1, roots.length);
    /** @type {(SavedObject & { members: [string, string][] })[]} */
    const shares = roots.map(() => ({ kind: 'Object', entries: [], members: [] }));
    savedRoots.forEach(({ entries, members = [] }, index) => {
      if (roots.length === 0) members.forEach(([key]) => this.notes.push(`${key} is gone`));
      for (const entry of entries) shares[homeOf(entry[0], index) - 1]?.entries.push(entry);
      for (const member of members) shares[homeOf(member[0], index) - 1]?.members.push(member);
    });
    roots.forEach((target, index) => this.#queue.push({ target, saved: shares[index], path: '' }));
    for (let next = 0; next < this.#queue.length; next++) this.#pour(this.#queue[next]);
    this.#retuned.forEach((block) => block.settingsChanged());
    return this;
  }

  /**
   * @param {Saved} value
   * @param {string} path
   * @param {boolean} [copy] Whether an array is to keep its saved size rather than the declared one.
   * @returns {any}
   */
  #decode(value, path, copy = false) {
    if (!Array.isArray(value)) return value;
    const form = value[0];
    const content = value[1];
    if (form === 'number') return Number(content);
    if (form === 'bigint') return BigInt(content);
    if (form === 'tag') return this.#attempt(() => tag(content), path);
    if (form !== 'object') return undefined;
    if (!this.#made.has(content)) {
      const saved = this.#state.objects[content];
      const declared = saved.path ? this.#declaration.byPath.get(saved.path) : undefined;
      const fits = kindOf(declared) === saved.kind && !(copy && (saved.items || saved.length !== undefined));
      const target = fits ? declared : this.#attempt(() => this.#make(saved, path), path);
      this.#made.set(content, target);
      if (saved.kind !== 'opaque' && target !== LOST) this.#queue.push({ target, saved, path });
    }
    return this.#made.get(content);
  }

  /**
   * @param {Saved} value
   * @param {string} path Of the object that holds it.
   * @param {unknown} key
   * @param {boolean} [copy]
   */
  #decodeMember(value, path, key, copy) {
    return typeof value === 'object' && value !== null ? this.#decode(value, memberPath(path, key), copy) : value;
  }

  /**
   * @param {() => unknown} make
   * @param {string} path
   * @returns {any}
   */
  #attempt(make, path) {
    try {
      return make();
    } catch (error) {
      if (!this.#salvages) throw error;
      this.notes.push(`${path} starts anew. ${/** @type {Error} */ (error).message}`);
      return LOST;
    }
  }

  /**
   * @param {SavedObject} saved
   * @param {string} path
   */
  #make({ kind, items = [] }, path) {
    if (TYPED_ARRAY.test(kind)) return new (Reflect.get(globalThis, kind))(items.length);
    if (['Array', 'Map', 'Set', 'Date'].includes(kind)) return new (Reflect.get(globalThis, kind))();
    const prototype = this.#declaration.prototypes.get(kind);
    if (prototype === undefined) {
      const what = kind === 'opaque' ? 'a function or a group of tags' : `a ${kind}`;
      throw new TypeError(
        `The state ${path} holds ${what}, which cannot be carried over. Keep data and blocks in state, or rename it.`,
      );
    }
    return Object.create(prototype);
  }

  /** @param {Pouring} pouring */
  #pour({ target, saved, path }) {
    const members = this.#declaration.byObject.get(target)?.members;
    if (saved.items) {
      const items = saved.items.map((item) => this.#decode(item, path));
      if (saved.kind === 'Date') target.setTime(items[0]);
      else target.set(items.slice(0, target.length));
    } else if (members && target instanceof Block) {
      this.#pourBlock(target, saved, path);
    } else if (!members || saved.kind === 'Set' || areAlike(members, saved.members)) {
      this.#replace(target, saved, path);
    } else {
      this.#merge(target, saved, path, new Map(members));
    }
  }

  /**
   * A block's memory carries over, and its settings follow the script if that has changed them.
   * @param {Block<any>} block
   * @param {SavedObject} saved
   * @param {string} path
   */
  #pourBlock(block, { entries }, path) {
    const declared = entries.find((entry) => entry[0] === 'declared');
    const retuned = declared !== undefined && declared[1] !== block.declared;
    for (let i = 0; i < entries.length; i++) {
      const key = `${entries[i][0]}`;
      if (Object.hasOwn(block, key) && !(retuned && (key === 'settings' || key === 'declared'))) {
        const value = this.#decodeMember(entries[i][1], path, key, retuned);
        if (value !== LOST) Reflect.set(block, key, value);
      }
    }
    if (retuned) this.#retuned.push(block);
  }

  /**
   * @param {any} target
   * @param {SavedObject} saved
   * @param {string} path
   */
  #replace(target, saved, path) {
    const keys = [];
    const values = [];
    for (let i = 0; i < saved.entries.length; i++) {
      const entry = saved.entries[i];
      keys[i] = typeof entry[0] === 'string' ? entry[0] : this.#decode(entry[0], path);
      const value = this.#decodeMember(entry[1], path, keys[i]);
      values[i] = value === LOST ? declaredAt(target, keys[i]) : value;
    }
    if (target instanceof Map || target instanceof Set) {
      target.clear();
    } else {
      // The order of keys shows in a loop over them. Deleting is slow for good, so it is done only where needed.
      const present = entriesOf(target);
      let inPlace = 0;
      while (inPlace < present.length && present[inPlace][0] === keys[inPlace]) inPlace++;
      for (let i = inPlace; i < present.length; i++) Reflect.deleteProperty(target, present[i][0]);
    }
    for (let i = 0; i < keys.length; i++) put(target, keys[i], values[i]);
    if (saved.length !== undefined) Reflect.set(target, 'length', saved.length);
  }

  /**
   * @param {any} target
   * @param {SavedObject} saved
   * @param {string} path
   * @param {Map<string, string>} newKinds
   */
  #merge(target, saved, path, newKinds) {
    const oldKinds = new Map(saved.members);
    for (const [savedKey, value] of saved.entries) {
      const key = this.#decode(savedKey, path);
      const where = memberPath(path, key);
      const oldKind = oldKinds.get(keyText(key));
      const newKind = newKinds.get(keyText(key));
      if (oldKind !== undefined && newKind === undefined) {
        this.notes.push(`${where} is gone`);
      } else if (newKind !== undefined && newKind !== (oldKind ?? this.#kind(value))) {
        this.notes.push(`${where} has another type and starts anew`);
      } else {
        put(target, key, this.#decode(value, where));
      }
    }
  }

  /** @param {Saved} value */
  #kind(value) {
    const isObject = Array.isArray(value) && value[0] === 'object';
    return isObject ? this.#state.objects[value[1]].kind : kindOf(this.#decode(value, ''));
  }
}

/**
 * @param {[string, string][]} members
 * @param {[string, string][] | undefined} others
 */
function areAlike(members, others) {
  if (members.length !== others?.length) return false;
  for (let i = 0; i < members.length; i++) {
    if (members[i][0] !== others[i][0] || members[i][1] !== others[i][1]) return false;
  }
  return true;
}

/**
 * @param {any} target
 * @param {any} key
 */
function declaredAt(target, key) {
  if (target instanceof Map) return target.has(key) ? target.get(key) : LOST;
  return Object.hasOwn(target, key) ? target[key] : LOST;
}

/**
 * A frozen object ignores it, and so follows the script.
 * @param {any} target
 * @param {any} key
 * @param {unknown} value
 */
function put(target, key, value) {
  if (key === LOST || value === LOST) return;
  if (target instanceof Map) target.set(key, value);
  else if (target instanceof Set) target.add(value);
  else if (Object.hasOwn(target, key)) Reflect.set(target, key, value);
  else Reflect.defineProperty(target, key, { value, writable: true, enumerable: true, configurable: true });
}
