// What an operator can do. Rights are checked, and everything is audited, by the controller.

/** @import { Alarm, Scalar } from './types.js' */
/** @import { Field } from './dialog.js' */
import { ApiError, explain, post } from './api.js';
import { ask, toast } from './dialog.js';
import { plain } from './format.js';
import { isStale, now, reading, refresh } from './live.js';
import { commandAt, tagAt } from './model.js';

/** A request that is held up on its way for longer is refused, not carried out late. */
const DEADLINE_MS = 3000;
const PATIENCE_MS = 70_000;

/** @type {Field} */
const COMMENT = { label: 'Comment', type: { type: 'string' } };

/**
 * @param {string} label
 * @param {string} value
 * @param {[string, string][]} more
 * @returns {Field}
 */
const period = (label, value, ...more) => ({
  label,
  value,
  type: { type: 'number' },
  choices: [['1 minute', '60'], ['10 minutes', '600'], ['1 hour', '3600'], ['8 hours', '28800'], ...more],
});

/**
 * @param {'write' | 'call'} route
 * @param {object} request
 * @param {string} what In words.
 */
async function send(route, request, what) {
  if (isStale()) throw new Error('Not sent, because there is no connection to the controller.');
  const id = crypto.getRandomValues(new Uint32Array(4)).join('-');
  const deadline = new Date(now() + DEADLINE_MS).toISOString();
  let answer;
  try {
    answer = await post(route, { ...request, id, deadline }, PATIENCE_MS);
  } catch (error) {
    const refused = error instanceof ApiError && ((error.status >= 400 && error.status < 500) || error.status === 503);
    throw new Error(
      refused
        ? `Refused: ${error.message}`
        : 'No outcome came. It may or may not have been done: look before you try again.',
    );
  } finally {
    refresh();
  }
  const told = answer.reason ? `${answer.outcome}: ${answer.reason}` : answer.outcome;
  if (answer.outcome === 'done') return `${what}: ${told}`;
  const doubt = answer.outcome === 'unconfirmed' ? '. The device may or may not have acted' : '';
  throw new Error(`${told[0].toUpperCase()}${told.slice(1)}${doubt}`);
}

/**
 * @param {string} command
 * @param {string[]} given
 * @param {string} what
 */
function sendCall(command, given, what) {
  return send('call', { command, arguments: given }, what);
}

/**
 * @param {string} tag
 * @param {Scalar} value
 */
function sendWrite(tag, value) {
  return send('write', { tag, value }, `Set ${tag} to ${value}`);
}

/**
 * For what needs no question.
 *
 * @param {Promise<string>} outcome
 */
function tell(outcome) {
  outcome.then(toast, (error) => toast(explain(error), true));
}

/**
 * @param {string} path
 * @param {Scalar} [value] Without it, the operator is asked for one.
 */
export function write(path, value, confirm = true) {
  const tag = tagAt(path);
  const old = reading(path)?.value ?? null;
  if (value !== undefined && !confirm) return tell(sendWrite(path, value));
  ask({
    title: value === undefined ? `Set ${path}` : `Set ${path} to ${plain(value, tag)}?`,
    text: [tag.description && explain(tag.description), old !== null && old !== '' && `It is ${plain(old, tag)} now.`]
      .filter(Boolean)
      .join(' '),
    fields: value === undefined ? [{ label: 'New value', type: tag, value: old }] : [],
    verb: 'Set',
    role: 'operator',
    act: ([typed]) => sendWrite(path, value ?? typed),
  });
}

/**
 * @param {string} path
 * @param {string[]} given If there are none, the operator is asked for the arguments.
 */
export function call(path, given = []) {
  const command = commandAt(path);
  const fields = given.length > 0 ? [] : command.arguments.map((type) => ({ label: type.name, type }));
  const named = (/** @type {string[]} */ words) => [path, ...words].join(' ').trim();
  const caution = command.destructive ? 'This loses data or changes protection.' : undefined;
  ask({
    title: fields.length > 0 ? path : `Send ${named(given)}?`,
    text: command.description && explain(command.description),
    warning: command.refusal ? explain(command.refusal) : caution,
    fields,
    verb: 'Send',
    role: command.role,
    act: (typed) => sendCall(path, [...given, ...typed], named([...given, ...typed])),
  });
}

/** @param {string} path */
export function force(path) {
  const tag = tagAt(path);
  ask({
    title: `Force ${path}`,
    warning:
      tag.access === 'output'
        ? 'The device gets this value, whatever the programs and their interlocks say.'
        : 'Programs and alarms take this value for true, whatever the real one is.',
    fields: [
      { label: 'Value', type: tag, value: reading(path)?.value },
      period('For', '600', ['as long as it is not released', '0']),
    ],
    verb: 'Force',
    role: commandAt('system.force').role,
    act: ([value, seconds]) => sendCall('system.force', [path, value, seconds], `Force ${path} to ${value}`),
  });
}

/** @param {string} path */
export function release(path) {
  ask({
    title: `Release ${path}?`,
    text: 'Its real value counts again at once.',
    verb: 'Release',
    role: commandAt('system.release').role,
    act: () => sendCall('system.release', [path], `Release ${path}`),
  });
}

/** @param {Alarm} alarm */
export function acknowledge({ name }) {
  tell(sendCall('system.acknowledge', [name], `Acknowledge ${name}`));
}

/** @param {Alarm} alarm */
export function unshelve({ name }) {
  tell(sendCall('system.unshelve', [name], `Unshelve ${name}`));
}

/** @param {Alarm} alarm */
export function shelve({ name, message }) {
  ask({
    title: `Shelve ${name}`,
    text: `${explain(message)} While it is shelved, it is not counted and calls no one.`,
    fields: [period('For', '3600', ['1 day', '86400'], ['7 days', '604800']), COMMENT],
    verb: 'Shelve',
    role: commandAt('system.shelve').role,
    act: (typed) => sendCall('system.shelve', [name, ...typed], `Shelve ${name}`),
  });
}

/** @param {Alarm} alarm */
export function comment({ name, message }) {
  ask({
    title: `Comment on ${name}`,
    text: explain(message),
    fields: [COMMENT],
    verb: 'Save',
    role: commandAt('system.comment').role,
    act: (typed) => sendCall('system.comment', [name, ...typed], `Comment on ${name}`),
  });
}
