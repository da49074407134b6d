// Looks at OutsideConsoleIT's plant of 10,000 tags, with markup in its texts and script in its mimic.
// Usage: node awkward.js URL

import assert from 'node:assert/strict';
import { visit } from './browser.js';

const MARKUP = '<img src=x onerror=window.ran=1>';

async function textStaysTextAndAMimicOnlyDraws(user) {
  await user.sees('.mimic text', MARKUP);
  await user.page.locator('.mimic rect').click();
  for (const [name, selector] of [
    ['Overview', '.message'],
    ['Alarms', 'td'],
    ['Logic', '.log li'],
  ]) {
    await user.open(name);
    await user.sees(selector, MARKUP);
    assert.equal(await user.page.locator('main :is(img, script)').count(), 0);
  }
  assert.equal(await user.page.evaluate('window.ran'), undefined);
}

async function onlyTheRowsInSightExistAndAreRead(user) {
  await user.open('Tags');
  await user.page.getByLabel('Search tags').fill('vars.many');
  await user.sees('[role=status]', /^10,000 of/);
  await user.page.getByRole('tree').press('End');
  await user.sees('[role=treeitem][aria-selected=true]', 'vars.many.n99999999 Vgood');
  assert.ok((await user.page.getByRole('treeitem').count()) < 100);
  const request = await user.page.waitForRequest('**/values');
  assert.ok(request.postDataJSON().tags.length < 100);
}

async function aRepeatedPressConfirmsNothingAndAnErrorIsNoRefusal(user) {
  const { page, dialog } = user;
  await page.route('**/write', (route) => route.fulfill({ status: 500, json: { error: 'internal', message: 'oops' } }));
  await user.open('Overview');
  await user.sees('.mimic circle:not(.bad)');
  await page.locator('.mimic circle').dblclick();
  await user.sees('.toast.failed');
  await page.getByRole('button', { name: 'Set vars.label' }).focus();
  await page.keyboard.down('Enter');
  await dialog.waitFor();
  await page.keyboard.down('Enter');
  await page.keyboard.up('Enter');
  assert.equal(await dialog.locator('.outcome').textContent(), '');

  await dialog.getByRole('button', { name: 'Set' }).hover();
  await page.mouse.down({ clickCount: 2 });
  await page.mouse.up({ clickCount: 2 });
  assert.equal(await dialog.locator('.outcome').textContent(), '');

  await user.press('Set', dialog);
  await user.sees('dialog .failed', 'may or may not have been done');
  await user.press('Close');
  assert.equal(await page.locator('.toast.failed').count(), 1);
  await user.press('Dismiss');
  await page.unroute('**/write');
}

async function aSlowNetworkPutsNoDeadlineOff({ page }) {
  await page.route('**/values', (route) => setTimeout(() => route.continue().catch(() => {}), 500));
  for (let i = 0; i < 3; i++) await page.waitForResponse('**/values');
  // The controller runs on this machine, so the two have one clock.
  const aheadMs = await page.evaluate(async () => (await import('/live.js')).now() - Date.now());
  assert.ok(aheadMs < 100, `${aheadMs} ms ahead`);
  await page.unroute('**/values');
}

/** The values of a line that has one look at the present, after the first second of 1970 from the history. */
function traced(page, history) {
  return page.evaluate(async (kept) => {
    const { Trace } = await import('/trace.js');
    const trace = new Trace({ path: 'system.forces.count', type: 'integer', history: kept });
    await trace.load(0, 1000);
    trace.look();
    return trace.line(2000, Infinity)[1];
  }, history);
}

async function aTrendHoldsNoValueOverWhatItHasNotLoaded(user) {
  const buckets = [{ start: new Date(0).toISOString(), min: 7, max: 7, last: 7 }];
  await user.page.route('**/history/trend?*', (route) => route.fulfill({ json: { buckets } }));
  await user.sees('body:not(.stale)');
  assert.deepEqual(await traced(user.page, true), [7, null, 0]);
}

async function aLostConnectionShowsAndMends(user) {
  await user.open('Overview');
  const crash = user.page.getByRole('group', { name: 'vars.crash' });
  await crash.getByRole('button', { name: 'false', pressed: true }).waitFor();
  await user.press('true', crash);
  await user.page.context().setOffline(true);
  await user.sees('#lost', 'Not live');
  const decoration = (element) => element.ownerDocument.defaultView.getComputedStyle(element).textDecorationLine;
  assert.equal(await user.card('Controller').locator('.value').first().evaluate(decoration), 'line-through');
  await user.dialog.getByRole('button', { name: 'Set' }).click();
  await user.sees('dialog .failed', 'Not sent');
  assert.deepEqual(await traced(user.page, false), []);

  await user.page.context().setOffline(false);
  await user.page.locator('#lost').waitFor({ state: 'hidden' });
  await user.sees('.chip.state', 'run');
  await user.confirm('Set');
}

async function aFaultPointsAtItsLine(user) {
  await user.page.getByRole('link', { name: 'Show the line' }).click();
  await user.sees('.source .faulty', /throw new Error.*Error: <img/);
}

await visit([
  textStaysTextAndAMimicOnlyDraws,
  onlyTheRowsInSightExistAndAreRead,
  aRepeatedPressConfirmsNothingAndAnErrorIsNoRefusal,
  aSlowNetworkPutsNoDeadlineOff,
  aTrendHoldsNoValueOverWhatItHasNotLoaded,
  aLostConnectionShowsAndMends,
  aFaultPointsAtItsLine,
]);
