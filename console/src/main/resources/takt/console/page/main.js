// Starts the console: who is here, what the plant has, and which page the address names.

/** @import { Page } from './types.js' */
import { explain, post } from './api.js';
import { showBar, showConnection } from './bar.js';
import { openDialog, toast } from './dialog.js';
import { address, button, byId, card, fill, h, ignoreRepeatedPresses, note, setText } from './dom.js';
import { events, pause, start } from './live.js';
import { loginForm } from './login.js';
import { hasRole, loadPlant, loadSession, plant, session } from './model.js';
import { alarms } from './pages/alarms.js';
import { audit } from './pages/audit.js';
import { logic } from './pages/logic.js';
import { overview } from './pages/overview.js';
import { tagsPage } from './pages/tags.js';
import { trends } from './pages/trends.js';

const SESSION_CHECK_MS = 5000;

/** @type {[string, Page][]} */
const PAGES = [
  ['Overview', overview],
  ['Tags', tagsPage],
  ['Logic', logic],
  ['Trends', trends],
  ['Alarms', alarms],
  ['Audit', audit],
];

const view = byId('view');
let entered = new AbortController();
let opened = new AbortController();
let ready = false;

/** At the start, and again whenever the user or the plant may have changed. */
async function enter() {
  entered.abort();
  opened.abort();
  entered = new AbortController();
  const { signal } = entered;
  ready = false;
  closeDialogs();
  for (const id of ['nav', 'summary', 'user', 'view']) fill(byId(id));
  byId('trouble').hidden = true;
  await load(signal);
  if (signal.aborted) return;
  ready = hasRole('viewer');
  if (!ready) {
    view.className = 'login';
    setText(byId('plant'), 'Takt');
    document.title = 'Takt';
    fill(view, card('Log in', [], loginForm(enter)));
    view.querySelector('input')?.focus();
    return;
  }
  setText(byId('plant'), plant.name);
  showUser();
  showBar(signal);
  openPage();
}

/** @param {AbortSignal} signal */
async function load(signal) {
  while (!signal.aborted) {
    try {
      await loadSession();
      if (hasRole('viewer')) await loadPlant();
      return;
    } catch (error) {
      if (!signal.aborted) fill(view, note(`${explain(error)} Trying again…`));
      await pause(1000);
    }
  }
}

function openPage() {
  if (!ready) return;
  opened.abort();
  opened = new AbortController();
  closeDialogs();
  const [, wanted, query] = /^#\/([a-z]*)\??(.*)$/.exec(location.hash) ?? [];
  const [title, page] = PAGES.find(([name]) => name.toLowerCase() === wanted) ?? PAGES[0];
  const links = PAGES.map(([name]) =>
    h('a', { href: address(name.toLowerCase()), 'aria-current': name === title && 'page' }, name),
  );
  fill(byId('nav'), links);
  document.title = `${title} · ${plant.name}`;
  view.className = title.toLowerCase();
  fill(view, h('h1', { class: 'unseen' }, title));
  page(view, new URLSearchParams(query), opened.signal);
  view.scrollTop = 0;
  view.focus({ preventScroll: true });
}

function showUser() {
  const anonymous = session.user === 'anonymous';
  const logIn = () => {
    const dialog = openDialog('Log in', [
      loginForm(
        enter,
        button('Cancel', () => dialog.close()),
      ),
    ]);
  };
  const logOut = () => post('logout', {}).then(enter, (error) => toast(explain(error), true));
  fill(
    byId('user'),
    h('span', {}, anonymous ? session.role : `${session.user} · ${session.role}`),
    anonymous ? button('Log in', logIn) : button('Log out', logOut),
  );
}

function closeDialogs() {
  document.querySelectorAll('dialog').forEach((dialog) => dialog.close());
}

/** A login can end, and a role can change, while the page is open. */
async function checkSession() {
  if (!ready || document.hidden) return;
  const before = session;
  // A lost connection is the banner's to report.
  await loadSession().catch(() => {});
  if (ready && (before.user !== session.user || before.role !== session.role)) enter();
}

window.addEventListener('hashchange', openPage);
events.addEventListener('restart', enter);
events.addEventListener('unauthorized', () => ready && enter());
events.addEventListener('connection', () => showConnection(ready));
setInterval(checkSession, SESSION_CHECK_MS);
ignoreRepeatedPresses();
enter();
start();
