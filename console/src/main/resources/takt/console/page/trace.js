// One tag's line in a trend: what the history has of it, and what the page has seen since.

/** @import { Bucket, Tag } from './types.js' */
import { get } from './api.js';
import { isStale, reading, scanTime } from './live.js';

const BUCKETS = 800;
const MAX_SEEN = 20_000;
/** If no answer came for this long, nothing is known of the time between. */
const GAP_MS = 3000;

export class Trace {
  /** @type {[number, number | null][]} */
  #stored = [];
  #storedUntilMs = -Infinity;
  /** @type {{ ms: number, value: number | null, quality: string }[]} */
  #seen = [];
  #lookedMs = 0;
  #scanMs = 0;
  #loads = 0;

  /** Whether the value was forced at some time in what was last loaded. */
  #storedForced = false;

  /** @param {Tag} tag */
  constructor(tag) {
    this.tag = tag;
    /** The names of its values, if it has states and not numbers. */
    this.states = tag.type === 'bool' ? ['false', 'true'] : tag.values;
  }

  /** Takes the present reading. */
  look() {
    const known = reading(this.tag.path);
    if (!known || isStale()) return;
    if (this.#lookedMs && Date.now() - this.#lookedMs > GAP_MS) this.#note(this.#scanMs + 1, null, 'gap');
    this.#lookedMs = Date.now();
    this.#scanMs = scanTime();
    const value = this.states ? this.states.indexOf(String(known.value)) : Number(known.value);
    this.#note(this.#scanMs, known.quality === 'bad' ? null : value, known.quality);
  }

  /**
   * @param {number} fromMs
   * @param {number} toMs
   */
  async load(fromMs, toMs) {
    if (!this.tag.history) return;
    const load = ++this.#loads;
    const [from, to] = [fromMs, toMs].map((ms) => new Date(ms).toISOString());
    /** @type {{ buckets: Bucket[] }} */
    const { buckets } = await get('history/trend', { tag: this.tag.path, from, to, buckets: `${BUCKETS}` }, 60_000);
    if (load !== this.#loads) return;
    const widthMs = (toMs - fromMs) / buckets.length;
    this.#stored = buckets.flatMap((bucket) => pointsOf(bucket, widthMs));
    this.#storedUntilMs = toMs;
    this.#storedForced = buckets.some((bucket) => bucket.forced);
  }

  /**
   * @param {number} fromMs
   * @param {number} toMs
   * @returns {[number[], (number | null)[]]}
   */
  line(fromMs, toMs) {
    const startMs = Math.max(fromMs, this.#storedUntilMs);
    const endMs = Math.min(toMs, this.#scanMs);
    const seen = this.#between(startMs, endMs).map(({ ms, value }) => [Math.max(ms, startMs), value]);
    const stored = this.#stored.filter(([ms]) => ms < startMs);
    // What was loaded for another stretch must not seem to hold up to what was seen.
    const apart = stored.length > 0 && Number(seen[0]?.[0]) - this.#storedUntilMs > GAP_MS;
    const points = [...stored, ...(apart ? [[this.#storedUntilMs, null]] : []), ...seen];
    const last = points.at(-1);
    const reachMs = seen.length > 0 ? endMs : Math.min(toMs, this.#storedUntilMs);
    if (last && Number(last[0]) < reachMs) points.push([reachMs, last[1]]);
    return [points.map(([ms]) => Number(ms)), points.map(([, value]) => value)];
  }

  /**
   * @param {number} fromMs
   * @param {number} toMs
   */
  wasForced(fromMs, toMs) {
    return this.#storedForced || this.#between(fromMs, toMs).some(({ quality }) => quality === 'forced');
  }

  /**
   * What the page has seen, in the columns of the controller's own export.
   *
   * @param {number} fromMs
   * @param {number} toMs
   */
  csv(fromMs, toMs) {
    /** @param {string} text */
    const quoted = (text) => `"${text.replace(/^\s*[=+\-@]/, "'$&").replaceAll('"', '""')}"`;
    return this.#between(fromMs, toMs).map(({ ms, value, quality }) => {
      const shown = value === null ? '' : this.states ? quoted(this.states[value]) : value;
      return `${[new Date(ms).toISOString(), this.tag.path, shown, quoted(this.tag.unit ?? ''), quality].join()}\r\n`;
    });
  }

  /**
   * With the one that still holds at the start.
   *
   * @param {number} fromMs
   * @param {number} toMs
   */
  #between(fromMs, toMs) {
    const first = this.#seen.findLastIndex(({ ms }) => ms <= fromMs);
    return fromMs > toMs ? [] : this.#seen.slice(Math.max(0, first)).filter(({ ms }) => ms <= toMs);
  }

  /**
   * @param {number} ms
   * @param {number | null} value
   * @param {string} quality
   */
  #note(ms, value, quality) {
    // After the controller's clock was set back, what seems to lie ahead has to go.
    while ((this.#seen.at(-1)?.ms ?? -Infinity) >= ms) this.#seen.pop();
    const last = this.#seen.at(-1);
    if (last?.value === value && last.quality === quality) return;
    this.#seen.push({ ms, value, quality });
    if (this.#seen.length > MAX_SEEN) this.#seen.shift();
  }
}

/**
 * A bucket's extremes are drawn too, so that no spike is lost.
 *
 * @param {Bucket} bucket
 * @param {number} widthMs
 * @returns {[number, number | null][]}
 */
function pointsOf({ start, min, max, last, broken }, widthMs) {
  const order = min === max ? [last] : last === min ? [max, min] : last === max ? [min, max] : [min, max, last];
  const values = broken && last !== undefined ? [undefined, ...order] : order;
  return values.map((value, i) => [Date.parse(start) + (i * widthMs) / values.length, value ?? null]);
}
