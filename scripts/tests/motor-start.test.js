import { BAD, test, usePlant } from 'takt/test';
import { BLACKOUT, GENERATOR, MAINS } from './supplies.js';

usePlant('motor-start.yaml');

const PUMPS = ['pump1', 'pump2', 'pump3'];
const NONE = { commands: [] };
const sent = (...commands) => ({ commands });
const status = (value) => ({ 'vars.pump1.status': value });
const motors = (params) => ({ params: { motors: params } });
const each = (path, value) => Object.fromEntries(PUMPS.map((pump) => [path.replace('*', pump), value]));

/** Relays in remote that answer in half a second, on mains. */
function plant(t) {
  for (const pump of PUMPS) {
    t.onCommand(`${pump}.start`, () => t.later('500ms', { [`${pump}.running`]: true }));
    t.onCommand(`${pump}.stop`, () => t.later('500ms', { [`${pump}.running`]: false }));
    t.onCommand(`${pump}.reset`, () => t.later('500ms', { [`${pump}.tripped`]: false }));
  }
  return t.set({ ...MAINS, ...each('*.remote', true), 'well.high': true, 'well.valveOpen': true });
}

const rested = (t) => plant(t).after('10s');

function oneRunning(t) {
  plant(t).set({ 'vars.pump1.mode': 'auto', 'pump1.running': true });
  return t.expectFor('2s', { ...NONE, ...status('running') });
}

function allRunning(t) {
  plant(t).set({ ...each('vars.*.mode', 'auto'), ...each('*.running', true) });
  return t.expectFor('2s', { ...NONE, ...each('vars.*.status', 'running') });
}

test('starts in the order of the list, one for each stagger', (t) => {
  plant(t).set(each('vars.*.mode', 'auto'));
  t.expectFor('10s', { ...NONE, ...status('minOffTime') }).expect(sent('pump1.start'));
  t.expectFor('3s', { ...NONE, 'vars.pump2.status': 'queued' }).expect(sent('pump2.start'));
  t.expectFor('3s', NONE).expect(sent('pump3.start'));
  t.expectFor('20s', NONE).expect(each('vars.*.status', 'running'));
});

test('waits for one check-back before the next start', motors({ stagger: 0 }), (t) => {
  rested(t).set(each('vars.*.mode', 'hand')).expect(sent('pump1.start'));
  t.expectFor('600ms', NONE).expect(sent('pump2.start'));
});

test('auto follows the demand, hand does not, and off stops', (t) => {
  oneRunning(t).set({ 'well.high': false }).expect(sent('pump1.stop'));
  t.after('500ms').expectFor('15s', { ...NONE, ...status('standby') });
  t.set({ 'vars.pump1.mode': 'hand' }).expect({ ...sent('pump1.start'), ...status('starting') });
  t.expectWithin('500ms', status('running'));
  t.set({ 'vars.pump1.mode': 'off' }).expect({ ...sent('pump1.stop'), ...status('stopping') });
  t.expectWithin('500ms', status('off')).expectFor('15s', NONE);
});

test('a demand that cannot be read neither stops nor starts', (t) => {
  oneRunning(t).set({ 'well.high': BAD }).expectFor('10s', NONE);
  t.set({ 'vars.pump1.mode': 'off' }).expect(sent('pump1.stop'));
  t.set({ 'vars.pump1.mode': 'auto' }).expectFor('20s', NONE).expect(status('standby'));
});

test('a permissive is needed only for the start', (t) => {
  rested(t).set({ 'vars.pump1.mode': 'hand', 'well.valveOpen': false });
  t.expectFor('2s', { ...NONE, ...status('notPermitted') });
  t.set({ 'well.valveOpen': true }).set({ 'well.valveOpen': BAD }).expectFor('2s', NONE);
  t.set({ 'well.valveOpen': true }).expect(sent('pump1.start'));
  t.set({ 'well.valveOpen': false }).expectFor('10s', NONE).expect(status('running'));
});

test('an interlock stops the motor, and the minimum off time follows', (t) => {
  oneRunning(t).set({ 'well.dry': true }).expect(sent('pump1.stop'));
  t.expectWithin('500ms', status('interlocked')).set({ 'well.dry': false });
  t.expectFor('9.9s', { ...NONE, ...status('minOffTime') }).expect(sent('pump1.start'));
});

test('an interlock that cannot be read stops the motor after silenceDelay', (t) => {
  oneRunning(t).set({ 'well.dry': BAD }).expectFor('3s', NONE).expect(sent('pump1.stop'));
  t.expectFor('20s', NONE).expect(status('interlocked'));
});

test('counts the starts of the last hour', { ...motors({ startsPerHour: 2, minOffTime: '1s' }), period: '2s' }, (t) => {
  rested(t);
  for (const time of ['10s', '1min']) {
    t.at(time).set({ 'vars.pump1.mode': 'hand' }).expect(sent('pump1.start'));
    t.after('5s').set({ 'vars.pump1.mode': 'off' }).expect(sent('pump1.stop'));
  }
  t.after('5s').set({ 'vars.pump1.mode': 'hand' }).expect(status('startLimit'));
  t.at('3608s').expect(NONE).at('3610s').expect(sent('pump1.start'));
});

test('no check-back locks the motor out, and the next one takes its turn', (t) => {
  rested(t).onCommand('pump1.start', { outcome: 'unconfirmed' });
  t.set({ 'vars.pump1.mode': 'hand', 'vars.pump2.mode': 'hand' }).expect(sent('pump1.start'));
  t.expectFor('3s', NONE).expect({ ...sent('pump1.stop'), ...status('startFailed') });
  t.expectWithin('100ms', sent('pump2.start')).expectFor('20s', NONE);
  t.set({ 'pump1.running': true }).expectWithin('100ms', sent('pump1.stop')).after('15s');
  t.set({ 'vars.reset': true }).expect({ ...sent('pump1.start'), 'vars.reset': false });
});

test('a motor that does not stop is told again and again, and cannot be reset', (t) => {
  oneRunning(t).onCommand('pump1.stop', {}).set({ 'vars.pump1.mode': 'off' });
  t.expectFor('3s', status('stopping')).expect({ ...status('stopFailed'), ...sent(...Array(3).fill('pump1.stop')) });
  t.set({ 'vars.reset': true }).expectFor('5s', status('stopFailed'));
  t.set({ 'pump1.running': false }).expectFor('5s', status('stopFailed'));
  t.set({ 'vars.reset': true }).expect(status('off'));
});

test('a trip locks out until an operator resets, also if the relay resets itself', (t) => {
  oneRunning(t).set({ 'vars.reset': true }).expect(NONE);
  t.set({ 'pump1.tripped': true, 'pump1.running': false }).expect({ ...sent('pump1.stop'), ...status('tripped') });
  t.after('5s').set({ 'pump1.tripped': false });
  t.expectFor('20s', { ...NONE, ...status('tripped') });
  t.set({ 'vars.reset': true }).expect(sent('pump1.start'));
});

test('a reset goes to the relay, and is not kept if the trip stays', (t) => {
  plant(t).set({ 'vars.pump1.mode': 'hand', 'pump1.tripped': true }).after('10s');
  t.set({ 'vars.reset': true }).expect(sent('pump1.reset')).expectFor('500ms', NONE).expect(sent('pump1.start'));
  t.after('2s').set({ 'pump1.tripped': true, 'pump1.running': false }).expect(sent('pump1.stop'));
  t.onCommand('pump1.reset', { outcome: 'failed', reason: 'still hot' });
  t.after('2s').set({ 'vars.reset': true }).expect(sent('pump1.reset'));
  t.after('4s').set({ 'pump1.tripped': false });
  t.expectFor('20s', { ...NONE, ...status('tripped') });
});

test('a motor that someone else stopped is not started again', (t) => {
  oneRunning(t).set({ 'pump1.running': false }).after('1s').set({ 'pump1.running': true }).expectFor('5s', NONE);
  t.call('pump1.stop').expect(sent('pump1.stop'));
  t.expectWithin('4s', { ...sent('pump1.stop'), ...status('unexpectedStop') }).expectFor('20s', NONE);
});

test('a stop that an interlock explains a moment later is no fault', (t) => {
  oneRunning(t).set({ 'pump1.running': false }).after('1s').set({ 'well.dry': true });
  t.after('10s').expect(status('interlocked'));
});

test('leaves a motor in local alone, and takes it over as it is', (t) => {
  oneRunning(t).set({ 'pump1.remote': false, 'vars.pump1.mode': 'off' });
  t.expectFor('5s', { ...NONE, ...status('local') });
  t.set({ 'vars.pump1.mode': 'auto', 'pump1.running': false }).expectFor('15s', NONE);
  t.set({ 'pump1.running': true, 'pump1.remote': true }).expectFor('5s', { ...NONE, ...status('running') });
});

test('rides through a lost relay, and stops one that cannot tell its state', (t) => {
  oneRunning(t).set({ 'pump1.online': false });
  t.expectFor('5s', { ...NONE, ...status('offline') });
  t.set({ 'pump1.online': true }).expectFor('5s', { ...NONE, ...status('running') });
  t.set({ 'pump1.tripped': BAD, 'vars.pump1.mode': 'off' }).expect(sent('pump1.stop'));
});

test('stopping and starting the controller moves no motor', (t) => {
  allRunning(t).call('system.stop').expectFor('5s', NONE).call('system.run').expectFor('15s', NONE);
});

test('a motor that stopped with the controller is no fault, and rests before it starts again', (t) => {
  oneRunning(t).call('system.stop').after('1s').set({ 'pump1.running': false }).after('1s');
  t.call('system.run').expectFor('10s', NONE).expect(sent('pump1.start'));
});

test('restarts in order after a blackout, whichever motor was seen to stop first', (t) => {
  allRunning(t).set({ 'pump3.running': false }).after('1s').set({ 'pump2.running': false }).after('1s');
  t.set(BLACKOUT).expect(sent('pump1.stop', 'pump2.stop', 'pump3.stop'));
  t.after('1s').expect(each('vars.*.status', 'noSupply'));
  t.set(MAINS).expectWithin('10s', sent('pump1.start'));
  t.expectFor('3s', NONE).expect(sent('pump2.start'));
  t.expectFor('3s', NONE).expect(sent('pump3.start'));
});

test('restarts a motor that dropped out in a quick transfer, after restartDelay', motors({ minOffTime: 0 }), (t) => {
  oneRunning(t).set({ 'pump1.running': false }).after('1s').set(GENERATOR).expect(sent('pump1.stop'));
  t.expectFor('5.1s', NONE).expect(sent('pump1.start'));
});

test('takes the supply from a plain signal', motors({ transferSwitch: null, supply: 'ats.line1.ok' }), (t) => {
  oneRunning(t).set({ 'ats.line1.ok': false }).expect(sent('pump1.stop')).expectFor('20s', NONE);
  t.set({ 'ats.line1.ok': true }).expectFor('5s', NONE).expect(sent('pump1.start'));
});

test('a silent transfer switch only delays a start', (t) => {
  rested(t).set({ 'ats.online': false, 'vars.pump1.mode': 'hand' }).expectFor('3s', NONE).expect(sent('pump1.start'));
});

test('nothing restarts by itself after an emergency stop', (t) => {
  oneRunning(t).set({ 'ats.alarms.emergency': true }).expect(sent('pump1.stop'));
  t.after('1s').set({ 'ats.alarms.emergency': false });
  t.expectFor('20s', { ...NONE, ...status('emergency') });
});

test('load shedding stops a motor through its release, in hand too, and no one starts it again', (t) => {
  allRunning(t)
    .set({ 'vars.pump3.mode': 'hand', ...GENERATOR })
    .expect(sent('pump3.stop'));
  t.expectFor('30s', NONE).expect({ 'vars.pump2.status': 'running', 'vars.pump3.status': 'shed' });
  t.set(MAINS).expectWithin('6s', sent('pump3.start'));
});

const metered = { params: { shedding: { measuredPower: 'meter.activePower', generatorCapacity: 60000 } } };

test('load shedding keeps room for a released motor that stands still', metered, (t) => {
  plant(t).set({ ...GENERATOR, 'meter.activePower': 1000 });
  t.after('15s').expect({ 'vars.pump2.released': true, 'vars.pump3.released': false });
  t.set({ 'vars.pump2.mode': 'auto', 'meter.activePower': 20000 }).expect(sent('pump2.start'));
  t.expectWithin('2s', { 'vars.pump3.released': true });
});

test('whatever happens, no start is given against a rule', motors({ minOffTime: '2s', stagger: '1s' }), (t) => {
  const pick = (choices) => choices[Math.floor(Math.random() * choices.length)];
  const lastRanMs = { pump1: 0, pump2: 0, pump3: 0 };
  let lastStartMs = -Infinity;
  let starts = 0;
  plant(t).eachScan(() => PUMPS.forEach((pump) => t.get(`${pump}.running`) && (lastRanMs[pump] = t.now)));
  for (const pump of PUMPS) {
    t.onCommand(`${pump}.start`, () => {
      t.expect({ [`${pump}.tripped`]: false, [`${pump}.remote`]: true, [`vars.${pump}.mode`]: /hand|auto/ });
      t.expect(pump === 'pump1' ? { 'well.dry': false } : { [`vars.${pump}.released`]: true });
      t.assert(t.get('ats.line1.ok') || t.get('ats.line2.ok'), 'a start in a blackout');
      t.assert(t.now - lastStartMs >= 1000 && t.now - lastRanMs[pump] >= 2000, 'a start too soon');
      lastStartMs = t.now;
      starts++;
      if (Math.random() < 0.9) t.later('500ms', { [`${pump}.running`]: true });
    });
  }
  const rarely = () => Math.random() < 0.2;
  const events = [
    (pump) => ({ [`vars.${pump}.mode`]: pick(['hand', 'hand', 'off', 'auto']) }),
    (pump) => ({ [`${pump}.tripped`]: rarely(), [`${pump}.running`]: false }),
    (pump) => ({ [`${pump}.online`]: !rarely(), [`${pump}.remote`]: !rarely() }),
    () => ({ 'well.dry': rarely(), 'well.high': !rarely() }),
    () => ({ 'vars.reset': true }),
    () => (rarely() ? pick([BLACKOUT, GENERATOR]) : MAINS),
  ];
  for (let i = 0; i < 400; i++) t.set(pick(events)(pick(PUMPS))).after(Math.random() * 3000);
  t.assert(starts >= 15, `only ${starts} starts were seen`);
});

const pump = { device: 'pump1', mode: 'vars.pump1.mode' };
for (const [message, params] of [
  ['the device pump1 twice', { motors: [pump, pump] }],
  ['motor 1 lacks the key reset', { reset: null }],
  ['well.running is not a tag', { motors: [{ ...pump, device: 'well' }] }],
  ['must be a string, or an enum with all of', { motors: [{ ...pump, status: 'vars.mode' }] }],
]) {
  test(`refuses bad params: ${message}`, motors(params), (t) => t.expectFault(message));
}
