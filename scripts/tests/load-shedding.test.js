import { BAD, test, usePlant } from 'takt/test';
import { BLACKOUT, GENERATOR, MAINS } from './supplies.js';

usePlant('load-shedding.yaml');

const loads = (lighting, cooling, workshop) => ({
  'loads.lighting': lighting === 1,
  'loads.cooling': cooling === 1,
  'loads.workshop': workshop === 1,
});

/** The controller finds the plant on mains with every load on. */
const allOn = (t) => t.set({ ...MAINS, ...loads(1, 1, 1) }).expect(loads(1, 1, 1));

test('restores one load for each restoreDelay, the most important first', (t) => {
  t.set(MAINS)
    .expectFor('5s', loads(0, 0, 0))
    .expect(loads(1, 0, 0));
  t.expectFor('5s', loads(1, 0, 0)).expectWithin('100ms', loads(1, 1, 0));
  t.expectFor('5s', loads(1, 1, 0)).expectWithin('100ms', loads(1, 1, 1));
});

test('leaves running loads alone when the controller starts, and sends no command', (t) => {
  allOn(t).expectFor('20s', { ...loads(1, 1, 1), commands: [] });
});

test('sheds in a blackout, gives the generator what it can carry, and the rest waits for the mains', (t) => {
  allOn(t);
  t.set(BLACKOUT).expectFor('10s', loads(0, 0, 0));
  t.set(GENERATOR)
    .expectFor('5s', loads(0, 0, 0))
    .expect(loads(1, 0, 0));
  t.expectWithin('6s', loads(1, 1, 0)).expectFor('30s', loads(1, 1, 0));
  t.set(MAINS)
    .expectFor('5s', loads(1, 1, 0))
    .expect(loads(1, 1, 1));
});

test('sheds at once in a transfer that was too quick to be seen as a blackout', (t) => {
  allOn(t)
    .set(GENERATOR)
    .expect(loads(1, 1, 0));
});

test('takes a load that fits exactly', { params: { shedding: { generatorCapacity: 120000 } } }, (t) => {
  allOn(t)
    .set(GENERATOR)
    .expectFor('10s', loads(1, 1, 1));
});

test('knows a plant with the mains on line 2', { params: { shedding: { mainsLine: 2 } } }, (t) => {
  t.set({ ...GENERATOR, ...loads(1, 1, 1) }).expect(loads(1, 1, 1));
  t.set(MAINS).expect(loads(1, 1, 0));
});

test('starts the delay afresh when the supply flickers', (t) => {
  t.set(MAINS).after('4s').set(BLACKOUT).after('100ms');
  t.set(MAINS)
    .expectFor('5s', loads(0, 0, 0))
    .expect(loads(1, 0, 0));
});

test('keeps only the essential load under each alarm, and restores in stages after it', (t) => {
  allOn(t);
  for (const alarm of [
    'generatorNotAvailable',
    'loadNotPowered',
    'line1TransferTimeout',
    'line2TransferTimeout',
    'line1BreakerTripped',
    'line2BreakerTripped',
  ]) {
    t.set({ [`ats.alarms.${alarm}`]: true }).expectFor('6s', loads(1, 0, 0));
    t.set({ [`ats.alarms.${alarm}`]: false }).expectFor('5s', loads(1, 0, 0));
    t.expect(loads(1, 1, 0)).expectWithin('6s', loads(1, 1, 1));
  }
});

test('heeds only the alarms that it was given', { params: { shedding: { alarms: ['batteryLow'] } } }, (t) => {
  allOn(t)
    .set({ 'ats.alarms.generatorNotAvailable': true })
    .expect(loads(1, 1, 1));
  t.set({ 'ats.alarms.batteryLow': true }).expect(loads(1, 0, 0));
});

test('switches everything off on an emergency stop, in manual too', (t) => {
  allOn(t)
    .set({ 'vars.mode': 'manual', 'ats.alarms.emergency': true })
    .expect(loads(0, 0, 0));
  t.set({ 'vars.manual.cooling': true }).expect({ ...loads(0, 0, 0), 'vars.manual.cooling': false });
  t.set({ 'ats.alarms.emergency': false }).expectFor('10s', loads(0, 0, 0));
});

test('rides through a short silence, and assumes the generator after a long one', (t) => {
  allOn(t)
    .set({ 'ats.online': false })
    .expectFor('2s', loads(1, 1, 1));
  t.set({ 'ats.online': true }).after('1s');
  t.set({ 'ats.online': false })
    .expectFor('3s', loads(1, 1, 1))
    .expectFor('20s', loads(1, 1, 0));
  t.set({ 'ats.online': true })
    .expectFor('5s', loads(1, 1, 0))
    .expect(loads(1, 1, 1));
});

test('restores nothing while one of the signals of the switch is bad', (t) => {
  t.set({ ...MAINS, 'ats.line2.ok': BAD }).expectFor('20s', loads(0, 0, 0));
});

test('keeps an alarm in force when the switch falls silent', (t) => {
  allOn(t)
    .set({ 'ats.alarms.generatorNotAvailable': true })
    .expect(loads(1, 0, 0));
  t.set({ 'ats.online': false }).expectFor('20s', loads(1, 0, 0));
});

test('passes over a load whose output cannot be reached', (t) => {
  t.set({ ...MAINS, 'loads.lighting': BAD }).expectWithin('5s', loads(0, 1, 0));
});

test('off switches everything off, and auto restores in stages', (t) => {
  allOn(t)
    .set({ 'vars.mode': 'off' })
    .expectFor('10s', loads(0, 0, 0));
  t.set({ 'vars.mode': 'auto' })
    .expectFor('5s', loads(0, 0, 0))
    .expect(loads(1, 0, 0));
});

test('manual moves nothing by itself, and obeys the switches whatever the supply', (t) => {
  allOn(t)
    .set({ 'vars.mode': 'manual' })
    .expect(loads(1, 1, 1));
  t.set(GENERATOR).expectFor('10s', loads(1, 1, 1));
  t.set({ 'vars.manual.cooling': false }).expectFor('10s', loads(1, 0, 1));
  t.set({ 'vars.manual.cooling': true }).expect(loads(1, 1, 1));
  t.set({ 'vars.mode': 'auto' }).expect({ ...loads(1, 1, 0), 'vars.manual.workshop': false });
});

test('auto ignores a manual switch, and does not keep it for later', (t) => {
  allOn(t).set({ 'vars.manual.cooling': false });
  t.expect({ ...loads(1, 1, 1), 'vars.manual.cooling': true });
  t.set({ 'vars.mode': 'manual' }).expect(loads(1, 1, 1));
});

test('restores in stages after the controller was stopped', (t) => {
  allOn(t)
    .call('system.stop')
    .expectFor('1s', loads(0, 0, 0));
  t.call('system.run')
    .expectFor('5s', loads(0, 0, 0))
    .expect(loads(1, 0, 0));
});

const metered = (more) => ({
  params: { shedding: { measuredPower: 'meter.activePower', retryDelay: '10s', ...more } },
});
const power = (watts) => ({ 'meter.activePower': watts });

test('with a meter, keeps loads that draw less than their ratings', metered(), (t) => {
  allOn(t).set({ ...GENERATOR, ...power(80000) });
  t.expectFor('5s', loads(1, 1, 1));
  t.set({ ...MAINS, ...power(200000) }).expectFor('5s', loads(1, 1, 1));
});

test('with a meter, rides through an inrush, and sheds one load after another in an overload', metered(), (t) => {
  allOn(t).set({ ...GENERATOR, ...power(150000) });
  t.after('1.9s')
    .set(power(60000))
    .expectFor('1s', loads(1, 1, 1));
  t.set(power(81000))
    .expectFor('2s', loads(1, 1, 1))
    .expectFor('2s', loads(1, 1, 0));
  t.expectWithin('100ms', loads(1, 0, 0));
});

test('with a meter, sheds as much at once as the excess calls for, whatever its sign', metered(), (t) => {
  allOn(t).set({ ...GENERATOR, ...power(-140000) });
  t.expectFor('2s', loads(1, 1, 1)).expect(loads(1, 0, 0));
});

test('with a meter, restores only what stays below restoreBelow', metered(), (t) => {
  t.set({ ...GENERATOR, ...loads(1, 1, 0), ...power(22001) }).expectFor('10s', loads(1, 1, 0));
  t.set(power(22000))
    .expectFor('5s', loads(1, 1, 0))
    .expect(loads(1, 1, 1));
  t.set(power(79000)).expectFor('10s', loads(1, 1, 1));
});

test('with a meter, waits for retryDelay with a load that draws more than its rating', metered(), (t) => {
  t.follow('meter.activePower', () => (t.get('loads.workshop') ? 90000 : 20000));
  t.set({ ...GENERATOR, ...loads(1, 1, 1) }).expectWithin('3s', loads(1, 1, 0));
  t.expectFor('15s', loads(1, 1, 0)).expect(loads(1, 1, 1));
});

test('does not act twice on one reading of a slow meter', metered(), (t) => {
  t.readEvery('meter', '8s').follow('meter.activePower', () => (t.get('loads.workshop') ? 90000 : 60000));
  t.set({ ...GENERATOR, ...loads(1, 1, 1), ...power(90000) }).expectWithin('2s', loads(1, 1, 0));
  t.expectFor('15s', loads(1, 1, 0));
});

test('goes by the ratings once the meter is silent', metered(), (t) => {
  allOn(t).set({ ...GENERATOR, ...power(50000) });
  t.after('1s')
    .set({ 'meter.online': false })
    .expectFor('3s', loads(1, 1, 1))
    .expect(loads(1, 1, 0));
});

test('refuses limits without hysteresis', metered({ shedAbove: 70000, restoreBelow: 70000 }), (t) => {
  t.expectFault('restoreBelow must lie below shedAbove');
});

test('refuses a misspelt key', { params: { shedding: { restoreDeley: '1s' } } }, (t) => {
  t.expectFault('unknown key restoreDeley');
});

test(
  'refuses an input as an output',
  { params: { shedding: { loads: [{ output: 'ats.line1.ok', power: 1 }] } } },
  (t) => {
    t.expectFault('output of load 1 must name an output or a variable');
  },
);
