import { show } from './shared.js';

/** @type {Record<string, number>} */
const MS_PER_UNIT = { us: 0.001, ms: 1, s: 1000, min: 60_000, h: 3_600_000, d: 86_400_000 };

/**
 * @param {number | string} time Milliseconds, or text such as '1.5s'.
 * @returns {number} Milliseconds.
 */
export function duration(time) {
  if (typeof time === 'number' && time >= 0 && time < Infinity) return time;
  const parts = typeof time === 'string' ? /^(\d+(?:\.\d+)?)\s*(us|ms|s|min|h|d)$/.exec(time.toLowerCase()) : null;
  if (!parts) {
    throw new RangeError(
      `${show(time)} is not a duration. Give a number and one of us, ms, s, min, h or d, such as '2s'.`,
    );
  }
  // Rounded to the microsecond: 1.1 * 1000 is a little over 1100, which would cost a timer one more scan.
  return Math.round(Number(parts[1]) * MS_PER_UNIT[parts[2]] * 1000) / 1000;
}
