// Follows the controller. It asks only for what is on the screen, and asks again only when the last answer has come,
// so a slow browser just asks less often.

/** @import { Reading, Values } from './types.js' */
import { ApiError, explain, get, post } from './api.js';

const EVERY_MS = 250;
const SOONEST_MS = 50;
const RETRY_MS = 1000;
const STALE_AFTER_MS = 2000;
const PATIENCE_MS = 5000;

/** @type {Set<{ paths: () => Iterable<string>, show: () => void }>} */
const followers = new Set();
/** @type {Set<{ route: string, everyMs: number, dueMs: number, show: (answer: any) => void }>} */
const feeds = new Set();

/** @type {Record<string, Reading>} */
let readings = {};
let started = '';
let problem = '';
let wanted = false;
let wake = () => {};
/** The last request that was answered: when it was sent, by both of the browser's clocks, and the controller's time. */
let last = { sentMs: -Infinity, sentWallMs: 0, answeredMs: -Infinity, controllerMs: 0, scanMs: 0 };

/** Tells of `connection` at each look at it, of `restart` and of `unauthorized`. */
export const events = new EventTarget();

/**
 * Undefined unless the tag was in the last answer, so that nothing old is ever shown as new.
 *
 * @param {string} path
 * @returns {Reading | undefined}
 */
export function reading(path) {
  return readings[path];
}

/** The controller's clock, and never ahead of it, for deadlines are set by it. The browser's own may be far off. */
export function now() {
  return last.controllerMs + (performance.now() - last.answeredMs);
}

/** The time of the scan that the readings are from. */
export function scanTime() {
  return last.scanMs;
}

/** How long the controller has been up; NaN until it has answered. */
export function uptime() {
  return now() - Date.parse(started);
}

/** While a tablet sleeps, only its wall clock runs. */
export function isStale() {
  return Math.max(performance.now() - last.sentMs, Date.now() - last.sentWallMs) > STALE_AFTER_MS;
}

/** Why the last request failed, as a sentence; empty if it did not. */
export function lastProblem() {
  return problem;
}

/**
 * @param {AbortSignal} signal
 * @param {() => Iterable<string>} paths The tags to read; asked before each request.
 * @param {() => void} show Called now and after each answer.
 */
export function follow(signal, paths, show) {
  register(followers, { paths, show }, signal);
  show();
}

/**
 * Polls a route along with the tags: if it fails, the whole page goes stale.
 *
 * @param {AbortSignal} signal
 * @param {string} route
 * @param {number} everyMs
 * @param {(answer: any) => void} show
 */
export function feed(signal, route, everyMs, show) {
  register(feeds, { route, everyMs, dueMs: 0, show }, signal);
}

/**
 * Repeats what is too slow to be polled along with the tags, while the page is seen.
 *
 * @param {AbortSignal} signal
 * @param {number} everyMs
 * @param {() => Promise<void>} step
 */
export async function repeat(signal, everyMs, step) {
  while (!signal.aborted) {
    if (!document.hidden) await step();
    await pause(everyMs);
  }
}

/** Asks for the tags again at once. */
export function hurry() {
  wanted = true;
  wake();
}

/** Asks for everything again at once. */
export function refresh() {
  feeds.forEach((one) => (one.dueMs = 0));
  hurry();
}

export async function start() {
  const look = () => events.dispatchEvent(new Event('connection'));
  setInterval(look, EVERY_MS);
  document.addEventListener('visibilitychange', () => {
    look();
    refresh();
  });
  for (;;) {
    wanted = false;
    if (followers.size > 0 && !document.hidden) await poll();
    look();
    await pause(SOONEST_MS);
    if (wanted) continue;
    await new Promise((resolve) => {
      wake = () => resolve(undefined);
      setTimeout(resolve, (problem ? RETRY_MS : EVERY_MS) - SOONEST_MS);
    });
  }
}

/** @param {number} ms */
export function pause(ms) {
  return new Promise((resolve) => setTimeout(resolve, ms));
}

/**
 * @template T
 * @param {Set<T>} members
 * @param {T} member
 * @param {AbortSignal} signal
 */
function register(members, member, signal) {
  if (signal.aborted) return;
  members.add(member);
  signal.addEventListener('abort', () => members.delete(member));
  hurry();
}

async function poll() {
  const sentMs = performance.now();
  const sentWallMs = Date.now();
  const due = [...feeds].filter((one) => one.dueMs <= sentMs);
  const routes = [...new Set(due.map((one) => one.route))];
  const tags = [...new Set([...followers].flatMap((one) => [...one.paths()]))];
  due.forEach((one) => (one.dueMs = sentMs + one.everyMs));
  try {
    /** @type {[Values, ...any[]]} */
    const [values, ...answers] = await Promise.all([
      post('values', { tags }, PATIENCE_MS),
      ...routes.map((route) => get(route, {}, PATIENCE_MS)),
    ]);
    if (started && values.started !== started) return restarted();
    started = values.started;
    readings = values.tags;
    const before = last;
    const answeredMs = performance.now();
    last = { sentMs, sentWallMs, answeredMs, controllerMs: Date.parse(values.now), scanMs: Date.parse(values.time) };
    try {
      due.filter((one) => feeds.has(one)).forEach((one) => one.show(answers[routes.indexOf(one.route)]));
      followers.forEach((one) => one.show());
    } catch (error) {
      // A page that is half drawn must not pass for a live one.
      last = before;
      reportError(error);
      throw error;
    }
    problem = '';
  } catch (error) {
    due.forEach((one) => (one.dueMs = 0));
    problem = explain(error);
    if (error instanceof ApiError && error.status === 401) events.dispatchEvent(new Event('unauthorized'));
    // Only a plant file that has changed takes a tag away.
    if (error instanceof ApiError && error.status === 404 && started) restarted();
  }
}

function restarted() {
  started = '';
  readings = {};
  events.dispatchEvent(new Event('restart'));
}
