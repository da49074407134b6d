// A test's view of the plant: a timing chart, read from left to right.
//
// The test stands at a scan's time. That scan runs once the test looks at its results or moves on, so that what was set
// at a time is seen at that very time, and a delay of 2 s ends exactly 2 s after it.

import { duration } from '../script/duration.js';
import { BAD, checkFault, entries, Expectation, show } from './expectations.js';

/**
 * @typedef {object} Request A command on its way to a device.
 * @property {string} path
 * @property {string} text
 * @property {unknown[]} given
 * @property {() => boolean} send
 * @property {(outcome: string, reason: string) => void} finish
 *
 * @typedef {object} Bench
 * @property {number} periodMs
 * @property {(ms: number) => void} moveTo
 * @property {() => boolean} scan True if there is a command to take, or a fault.
 * @property {() => string} fault
 * @property {() => Request | null} takeCommand
 * @property {(path: string) => any} get
 * @property {(path: string) => boolean} isBad
 * @property {(path: string) => string} since
 * @property {(path: string, value: unknown) => void} set
 * @property {(path: string) => void} setBad
 * @property {(device: string, ms: number) => void} readEvery
 * @property {(time: string) => void} setClock
 * @property {(path: string, value: unknown) => void} checkValue
 * @property {(path: string) => void} checkCommand
 * @property {(path: string, ...given: unknown[]) => void} order
 *
 * @typedef {number | string} Duration
 * @typedef {{ outcome?: string, reason?: string, after?: Duration }} Reply
 * @typedef {Reply | ((...given: any[]) => Reply | Chart | void)} Handler
 */

const OUTCOMES = ['done', 'failed', 'unconfirmed', 'expired'];

export class Chart {
  #bench;
  #periodMs;
  #now = 0;
  #scanned = false;
  #inScan = false;
  #faulted = false;
  #faultExpected = false;
  #hasExpected = false;
  /** @type {string[]} Since the last expectation that named commands. */
  #sent = [];
  /** @type {{ dueMs: number, action: () => void }[]} In the order of their times. */
  #agenda = [];
  /** @type {(() => void)[]} */
  #afterEachScan = [];
  /** @type {Map<string, Handler>} */
  #handlers = new Map();

  /** @param {Bench} bench */
  constructor(bench) {
    this.#bench = bench;
    this.#periodMs = bench.periodMs;
  }

  /** @param {Chart} chart */
  static finish(chart) {
    chart.#settle();
    if (!chart.#hasExpected) throw new Error('The test expects nothing. Add an expect({ ... }).');
  }

  get now() {
    return this.#now;
  }

  /** @param {Record<string, unknown>} values */
  set(values) {
    const all = entries('set', values);
    this.#beforeChange();
    for (const [path, value] of all) {
      if (value === BAD) this.#bench.setBad(path);
      else this.#bench.set(path, value);
    }
    return this;
  }

  /** @param {string} time */
  setClock(time) {
    this.#beforeChange();
    this.#bench.setClock(String(time));
    return this;
  }

  /**
   * @param {string} path
   * @param {unknown[]} given
   */
  call(path, ...given) {
    this.#beforeChange();
    this.#bench.order(String(path), ...given);
    return this;
  }

  /** @param {string} path */
  get(path) {
    this.#settle();
    return this.#bench.get(String(path));
  }

  /** @param {Duration} time */
  after(time) {
    const endMs = this.#end(time);
    while (this.#now < endMs) this.#next();
    return this;
  }

  /** @param {Duration} time */
  at(time) {
    const leftMs = duration(time) - this.#now;
    if (leftMs <= -this.#periodMs) throw new Error(`at(${show(time)}) lies in the past.`);
    return this.after(Math.max(0, leftMs));
  }

  /** @param {unknown} expected */
  expect(expected) {
    this.#require(this.#expectation(expected), 'not as expected');
    return this;
  }

  /**
   * @param {Duration} time
   * @param {unknown} expected
   */
  expectFor(time, expected) {
    const endMs = this.#end(time);
    const expectation = this.#expectation(expected);
    const complaint = `not as expected for ${show(time)}`;
    do {
      this.#require(expectation, complaint);
      this.#next();
    } while (this.#now < endMs);
    return this;
  }

  /**
   * @param {Duration} time
   * @param {unknown} expected
   */
  expectWithin(time, expected) {
    const endMs = this.#end(time);
    const expectation = this.#expectation(expected);
    for (this.#settle(); this.#now < endMs && !expectation.holds(this.#sent); this.#settle()) this.#next();
    this.#require(expectation, `not as expected within ${show(time)}`);
    return this;
  }

  /** @param {string | RegExp} pattern */
  expectFault(pattern) {
    this.#hasExpected = this.#faultExpected = true;
    this.#settle();
    checkFault(pattern, this.#bench.fault());
    return this;
  }

  /**
   * @param {unknown} condition
   * @param {string} message
   */
  assert(condition, message = 'the assertion does not hold') {
    this.#hasExpected = true;
    if (condition !== true) throw new Error(message);
    return this;
  }

  /**
   * @param {string} path
   * @param {Handler} handler
   */
  onCommand(path, handler) {
    this.#bench.checkCommand(String(path));
    this.#handlers.set(path, handler);
    return this;
  }

  /**
   * @param {Duration} delay
   * @param {Record<string, unknown> | (() => void)} what
   */
  later(delay, what) {
    const dueMs = this.#now + duration(delay);
    const action = typeof what === 'function' ? what : () => void this.set(what);
    const place = this.#agenda.findLastIndex((entry) => entry.dueMs <= dueMs) + 1;
    this.#agenda.splice(place, 0, { dueMs, action });
    return this;
  }

  /**
   * @param {string} device
   * @param {Duration} time
   */
  readEvery(device, time) {
    this.#bench.readEvery(String(device), Math.ceil(duration(time)));
    return this;
  }

  /** @param {() => void} action */
  eachScan(action) {
    if (typeof action !== 'function') throw new Error('eachScan takes a function.');
    this.#afterEachScan.push(action);
    return this;
  }

  /**
   * @param {string} input
   * @param {string | (() => unknown)} source
   * @param {Duration} delay
   */
  follow(input, source, delay = 0) {
    const read = typeof source === 'function' ? source : () => this.#bench.get(String(source));
    const delayMs = duration(delay);
    /** @type {unknown} */
    let last;
    return this.eachScan(() => {
      const value = read();
      if (value !== last) this.later(delayMs, { [input]: (last = value) });
    });
  }

  /** @param {unknown} expected */
  #expectation(expected) {
    this.#hasExpected = true;
    return new Expectation(this.#bench, expected);
  }

  /**
   * @param {Expectation} expectation
   * @param {string} complaint
   */
  #require(expectation, complaint) {
    this.#settle();
    if (!expectation.holds(this.#sent)) {
      throw new Error([complaint, ...expectation.differences(this.#sent)].join('\n  '));
    }
    if (expectation.commands !== null) this.#sent.length = 0;
  }

  /** @param {Duration} time */
  #end(time) {
    if (this.#inScan) throw new Error("A device's behaviour cannot move the clock. Use later() there.");
    return this.#now + duration(time);
  }

  /** A change cannot reach a scan that has run, so it goes to the next. */
  #beforeChange() {
    if (this.#scanned && !this.#inScan) this.#next();
  }

  #next() {
    this.#settle();
    this.#now += this.#periodMs;
    this.#scanned = false;
    this.#bench.moveTo(this.#now);
  }

  #settle() {
    if (this.#scanned || this.#inScan) return;
    this.#scanned = this.#inScan = true;
    try {
      const agenda = this.#agenda;
      while (agenda.length > 0 && agenda[0].dueMs <= this.#now) agenda.shift()?.action();
      if (this.#bench.scan()) this.#takeNews();
      for (let i = 0; i < this.#afterEachScan.length; i++) this.#afterEachScan[i]();
    } finally {
      this.#inScan = false;
    }
  }

  #takeNews() {
    for (let request = this.#bench.takeCommand(); request; request = this.#bench.takeCommand()) this.#serve(request);
    if (!this.#faulted && this.#bench.fault() !== '') {
      this.#faulted = true;
      if (!this.#faultExpected) throw new Error(`the controller is in fault\n  ${this.#bench.fault()}`);
    }
  }

  /** @param {Request} request */
  #serve(request) {
    const handler = this.#handlers.get(request.path) ?? {};
    const answer = typeof handler === 'function' ? handler(...request.given) : handler;
    /** @type {Reply} */
    const reply = answer === undefined || answer instanceof Chart ? {} : answer;
    const { outcome = 'done', reason = '', after = 0, ...others } = reply;
    if (typeof reply !== 'object' || Object.keys(others).length > 0 || !OUTCOMES.includes(outcome)) {
      throw new Error(
        `${show(reply)} is no reply to ${request.path}. Give { outcome, reason, after }, with one of ${OUTCOMES.join(', ')}.`,
      );
    }
    // It stays with the bus, until the controller gives it up.
    if (outcome === 'expired') return;
    if (request.send()) this.#sent.push(request.text);
    this.later(after, () => request.finish(outcome, String(reason)));
  }
}
