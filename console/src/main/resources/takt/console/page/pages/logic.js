// The programs: source, state, time per scan and log.

/** @import { Page, Program, Programs } from '../types.js' */
import { call } from '../actions.js';
import { explain, get } from '../api.js';
import { button, card, fill, h, note, redrawing, setText } from '../dom.js';
import { timeOfDay } from '../format.js';
import { follow, reading, repeat } from '../live.js';
import { showSource } from '../source.js';

/** @type {Page} */
export function logic(view, _query, signal) {
  /** @type {Programs} */
  let known = { revision: '', fault: null, programs: [] };
  /** @type {{ revision: string, files: Record<string, string> }} */
  let sources = { revision: '', files: {} };
  let name = '';
  let file = '';
  let shownFault = '';
  let shownSource = '';
  let sourceLife = new AbortController();
  signal.addEventListener('abort', () => sourceLife.abort());

  const [list, state, log] = [h('ul', { class: 'programs' }), h('div', { class: 'pane' }), h('div', { class: 'pane' })];
  const problem = h('p', { class: 'outcome failed', role: 'alert' });
  const source = h('div', { class: 'source', tabindex: 0, role: 'region', 'aria-label': 'Source text' });
  const files = h('select', { 'aria-label': 'File', onchange: () => choose(name, files.value) });
  const search = h('input', { type: 'search', placeholder: 'Filter', 'aria-label': 'Filter the state', oninput: show });
  const showFiles = redrawing(files, (/** @type {string[]} */ paths) => paths.map((path) => h('option', {}, path)));
  const showList = redrawing(list, (/** @type {string[]} */ names) => names.map((one) => programItem(one, choose)));
  const showState = redrawing(state, stateRows);
  const showLog = redrawing(log, logRows);

  /**
   * @param {string} program
   * @param {string} path
   */
  function choose(program, path) {
    name = program;
    file = path;
    show();
  }

  function show() {
    const { programs, fault } = known;
    if (fault && fault.message !== shownFault) {
      name = /\(program (\w+)/.exec(fault.message)?.[1] ?? name;
      file = fault.file ?? '';
    }
    shownFault = fault?.message ?? '';
    const program = programs.find((one) => one.name === name) ?? programs[0];
    if (!program) return fill(source, note('The plant has no programs.'));
    if (!(file in sources.files)) file = program.script;
    showList(programs.map((one) => one.name));
    list.querySelectorAll('button').forEach((item, i) => {
      item.ariaPressed = String(programs[i] === program);
      setText(item.children[1], fault ? '' : timeOf(programs[i]));
    });
    showFiles(Object.keys(sources.files));
    files.value = file;
    const word = search.value.trim().toLowerCase();
    const rows = program.state.filter((row) => row.name.toLowerCase().includes(word));
    const without = program.state.length > 0 ? 'Nothing matches.' : 'This program keeps no state.';
    showState(rows.length > 0 ? rows : fault ? 'There is no state in a fault.' : without);
    showLog(program.log);
    const wanted = [sources.revision, file, shownFault].join('\n');
    if (wanted === shownSource) return;
    shownSource = wanted;
    sourceLife.abort();
    sourceLife = new AbortController();
    showSource(sourceLife.signal, source, sources.files[file] ?? '', fault?.file === file ? fault : null);
  }

  repeat(signal, 500, async () => {
    try {
      known = await get('programs');
      if (known.revision !== sources.revision) sources = await get('sources');
      if (signal.aborted) return;
      setText(problem, '');
      show();
    } catch (error) {
      setText(problem, `State and log are not live. ${explain(error)}`);
    }
  });

  const reload = button('Reload', () => call('system.reload'));
  view.append(
    h('div', { class: 'column' }, card('Programs', [reload], list, problem, reloadProblem(signal))),
    card('Source', [files], source),
    h('div', { class: 'column panes' }, card('State', [search], state), card('Log', [], log)),
  );
}

/**
 * @param {string} name
 * @param {(program: string, file: string) => void} choose
 */
function programItem(name, choose) {
  const onclick = () => choose(name, '');
  return h('li', {}, h('button', { type: 'button', onclick }, h('span', {}, name), h('small', { class: 'value' })));
}

/** @param {Program} program */
function timeOf({ scanTimeMs }) {
  return scanTimeMs < 1 ? `${Math.round(scanTimeMs * 1000)} µs` : `${scanTimeMs.toFixed(1)} ms`;
}

/** @param {AbortSignal} signal */
function reloadProblem(signal) {
  const element = h('p', { class: 'outcome failed' });
  follow(
    signal,
    () => ['system.reloadError'],
    () => {
      const reason = reading('system.reloadError')?.value;
      setText(element, reason ? `The last reload was turned down: ${reason}` : '');
    },
  );
  return element;
}

/** @param {Program['state'] | string} rows Or why there are none. */
function stateRows(rows) {
  if (typeof rows === 'string') return note(rows);
  const cells = rows.flatMap(({ name, value }) => [h('dt', {}, name), h('dd', { class: 'value' }, value)]);
  return h('dl', { class: 'state' }, cells);
}

/** @param {Program['log']} lines */
function logRows(lines) {
  if (lines.length === 0) return note('This program has logged nothing.');
  const items = lines.toReversed().map(({ time, level, text }) => {
    const mark = level !== 'info' && h('strong', {}, `${level} `);
    return h('li', { class: level }, h('time', {}, timeOfDay(time)), h('span', {}, mark, text));
  });
  return h('ul', { class: 'log' }, items);
}
