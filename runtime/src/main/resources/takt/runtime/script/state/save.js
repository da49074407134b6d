// Turns a program's state into plain data. The layout is stored in retained files and recordings: add to it, change nothing.

import { entriesOf, hasIdentity, kindOf, MAX_OBJECTS } from './declaration.js';

/** @import { Declaration } from './declaration.js' */

/**
 * @typedef {string | number | boolean | null | [string, any]} Saved A value. What JSON lacks is a pair: ['object', its
 *   place in the table], ['number', text], ['bigint', text], ['tag', path] or ['undefined', 0].
 *
 * @typedef {object} SavedObject
 * @property {string} kind
 * @property {string} [path] Where it was declared, if it was.
 * @property {[string, string][]} [members] The keys and kinds that it was declared with.
 * @property {[Saved, Saved][]} entries
 * @property {Saved[]} [items] A typed array's elements, or a Date's time.
 * @property {number} [length] An array's.
 *
 * @typedef {{ roots: number[], objects: SavedObject[] }} SavedState
 */

const MAX_VALUES = 1_000_000;

const tooBig = () =>
  new RangeError(`The state has more than ${MAX_VALUES} values or ${MAX_OBJECTS} objects. Keep less.`);

/**
 * @param {object[]} roots
 * @param {Declaration} declaration
 * @returns {SavedState}
 */
export function save(roots, declaration) {
  /** @type {Map<any, number>} */
  const places = new Map();
  let values = 0;

  /** @param {any} object */
  function placeOf(object) {
    const place = places.get(object) ?? places.size;
    if (place >= MAX_OBJECTS) throw tooBig();
    places.set(object, place);
    return place;
  }

  /**
   * @param {any} value
   * @returns {Saved}
   */
  function encode(value) {
    if (++values > MAX_VALUES) throw tooBig();
    const isPlain = typeof value === 'string' || typeof value === 'boolean';
    if (isPlain || (typeof value === 'number' && value - value === 0 && (value !== 0 || 1 / value > 0))) return value;
    if (hasIdentity(value)) return ['object', placeOf(value)];
    if (typeof value === 'number') return ['number', value === 0 ? '-0' : String(value)];
    if (typeof value === 'bigint') return ['bigint', String(value)];
    if (value === undefined) return ['undefined', 0];
    return value === null ? null : ['tag', value.path];
  }

  const rootPlaces = roots.map(placeOf);
  /** @type {SavedObject[]} */
  const objects = [];
  // The map grows while it is walked, so that no depth of nesting overflows the stack.
  for (const object of places.keys()) {
    const kind = kindOf(object);
    const declared = declaration.byObject.get(object);
    // Plain loops, for the reason given in restore.js.
    const entries = entriesOf(object);
    for (let i = 0; i < entries.length; i++) entries[i] = [encode(entries[i][0]), encode(entries[i][1])];
    /** @type {SavedObject} */
    const saved = { kind, path: declared?.path, members: declared?.members, entries };
    if (Array.isArray(object)) saved.length = object.length;
    else if (ArrayBuffer.isView(object)) saved.items = Array.from(/** @type {any} */ (object), encode);
    else if (kind === 'Date') saved.items = [encode(object.getTime())];
    objects.push(saved);
  }
  return { roots: rootPlaces, objects };
}
