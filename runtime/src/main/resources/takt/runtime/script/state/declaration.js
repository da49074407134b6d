// What a program's state looked like when its script had loaded.
//
// Saved state is poured back into these very objects, so that `const { timer } = s` stays valid, and an object is known
// across scripts by the path at which it was declared.

import { Block } from '../blocks/block.js';
import * as blocks from '../blocks/index.js';
import { Tag } from '../lookup.js';
import { isGroup } from '../tree.js';

export const MAX_OBJECTS = 200_000;

/** @type {Map<string, object | null>} */
const BUILT_IN = new Map([
  ['Object', Object.prototype],
  ['Dictionary', null],
  ...Object.entries(blocks)
    .filter(([, type]) => type.prototype instanceof Block)
    .map(([name, type]) => /** @type {[string, object]} */ ([name, type.prototype])),
]);

/**
 * A value's type, or its class if it is an object. Functions and groups of tags are 'opaque'.
 * @param {any} value
 * @returns {string}
 */
export function kindOf(value) {
  if (value === null || value === undefined) return 'nothing';
  if (typeof value === 'function' || typeof value === 'symbol') return 'opaque';
  if (typeof value !== 'object') return typeof value;
  if (isGroup(value)) return 'opaque';
  if (value instanceof Tag) return 'tag';
  const prototype = Object.getPrototypeOf(value);
  return prototype === null ? 'Dictionary' : String(prototype.constructor?.name);
}

/** @param {unknown} value */
export const hasIdentity = (value) =>
  (typeof value === 'object' && value !== null && !(value instanceof Tag)) ||
  typeof value === 'function' ||
  typeof value === 'symbol';

/**
 * What an object holds, as pairs of key and value. Getters are not run.
 * @param {any} object
 * @returns {[any, any][]}
 */
export function entriesOf(object) {
  if (typeof object !== 'object' || isGroup(object) || ArrayBuffer.isView(object)) return [];
  if (object instanceof Map) return [...object];
  if (object instanceof Set) return [...object].map((item, index) => [index, item]);
  /** @type {[string, any][]} */
  const entries = [];
  const keys = Object.keys(object);
  for (let i = 0; i < keys.length; i++) {
    const property = Object.getOwnPropertyDescriptor(object, keys[i]);
    if (property && 'value' in property) entries[entries.length] = [keys[i], property.value];
  }
  return entries;
}

export class Declaration {
  /** @type {Map<string, any>} */
  byPath = new Map();
  /** @type {Map<any, { path: string, members: [string, string][] }>} Each member's key and kind. */
  byObject = new Map();
  /** The classes of which a copy can be made. */
  prototypes = new Map(BUILT_IN);

  /**
   * @param {object[]} roots What the program gave to state().
   * @param {object} params State may point into them.
   */
  constructor(roots, params) {
    /** @type {[string, any][]} */
    const queue = [['(params)', params]];
    this.#declareAll(queue);
    for (const root of roots) this.#declare('', root, queue);
    this.#declareAll(queue);
  }

  /** @param {[string, any][]} queue */
  #declareAll(queue) {
    for (let next = 0; next < queue.length; next++) {
      if (!this.byObject.has(queue[next][1])) this.#declare(queue[next][0], queue[next][1], queue);
      if (this.byObject.size > MAX_OBJECTS) {
        throw new RangeError(`The state has more than ${MAX_OBJECTS} objects. Keep many numbers in a typed array.`);
      }
    }
    queue.length = 0;
  }

  /**
   * @param {string} path
   * @param {any} object
   * @param {[string, any][]} queue
   */
  #declare(path, object, queue) {
    const entries = entriesOf(object);
    this.byPath.set(path, object);
    this.byObject.set(object, { path, members: entries.map(([key, value]) => [keyText(key), kindOf(value)]) });
    const kind = kindOf(object);
    if (kind !== 'opaque') this.prototypes.set(kind, Object.getPrototypeOf(object));
    for (const [key, value] of entries) {
      if (hasIdentity(value)) queue.push([memberPath(path, key), value]);
    }
  }
}

/** @param {unknown} key */
export const keyText = (key) => (hasIdentity(key) ? kindOf(key) : key instanceof Tag ? key.path : String(key));

/**
 * @param {string} path
 * @param {unknown} key
 */
export function memberPath(path, key) {
  const text = typeof key === 'string' ? key : keyText(key);
  if (!/^\w+$/.test(text)) return `${path}[${JSON.stringify(text)}]`;
  return path === '' ? text : `${path}.${text}`;
}
