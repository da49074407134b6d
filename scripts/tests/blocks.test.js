import { near, test, usePlant } from 'takt/test';

usePlant('blocks.yaml');

const block = (name, ...given) => ({ params: { bench: { block: name, with: given } } });

/** A character for each scan of 20 ms: # is true, _ is false, and a digit is n in units of `scale`. */
function chart(t, { q, n, ...inputs }, scale = 1) {
  for (let i = 0; i < q.length; i++) {
    for (const [name, row] of Object.entries(inputs)) t.set({ [`vars.${name}`]: row[i] === '#' });
    t.expect({ 'vars.q': q[i] === '#' });
    if (n) t.expect({ 'vars.n': Number(n[i]) * scale });
  }
}

test('TON', block('TON', '60ms'), (t) => {
  const a = '_######__###_####_';
  const q = '____###_________#_';
  const n = '001233300012001230';
  chart(t, { a, q, n }, 20);
});

test('TOF', block('TOF', '60ms'), (t) => {
  const a = '__#______#___#____';
  const q = '__####___########_';
  const n = '000012333001200123';
  chart(t, { a, q, n }, 20);
});

test('TP', block('TP', '60ms'), (t) => {
  const a = '_######_#_#____#____';
  const q = '_###____###____###__';
  const n = '00123330012000001200';
  chart(t, { a, q, n }, 20);
});

test('a timer takes a new preset, and stands still while the controller is stopped', block('TON', '1h'), (t) => {
  t.set({ 'vars.a': true }).after('1s').expect({ 'vars.n': 1000 });
  t.call('system.stop').after('5s').call('system.run').expect({ 'vars.n': 1000 });
  t.set({ 'vars.x': 500 }).expect({ 'vars.q': true, 'vars.n': 500 });
});

test('a pulse of no length never comes', block('TP', 0), (t) => chart(t, { a: '_##_', q: '____' }));
test('R_TRIG', block('R_TRIG'), (t) => chart(t, { a: '##__#_##', q: '#___#_#_' }));
test('F_TRIG', block('F_TRIG'), (t) => chart(t, { a: '__##__#_', q: '____#__#' }));
test('SR', block('SR'), (t) => chart(t, { a: '_#___#__', b: '___#_#_#', q: '_##__##_' }));
test('RS', block('RS'), (t) => chart(t, { a: '_#_#_##_', b: '___#_#__', q: '_##___##' }));

test('CTU', block('CTU', 2), (t) => {
  const a = '##_#_#__##_#';
  const b = '_______##___';
  const q = '___####_____';
  const n = '111223300001';
  chart(t, { a, b, q, n });
});

test('CTD', block('CTD', 2), (t) => {
  const a = '__#_#_#_##';
  const b = '_#______#_';
  const q = '#___####__';
  const n = '0211000022';
  chart(t, { a, b, q, n });
});

test('CTUD', block('CTUD', 2), (t) => {
  const a = '#_#_#___#__';
  const b = '____#_#____';
  const c = '_________#_';
  const d = '_______###_';
  const q = '__####_##__';
  const n = '11222212200';
  chart(t, { a, b, c, d, q, n });
  t.expect({ 'vars.text': 'empty' });
});

test('Debounce', block('Debounce', '40ms', '60ms'), (t) => {
  const a = '##_###___#____#';
  const q = '_____########__';
  chart(t, { a, q });
});

test('HourMeter', block('HourMeter'), (t) => {
  t.set({ 'vars.a': true }).after('18s').set({ 'vars.a': false }).after('5s');
  t.expect({ 'vars.n': 0.005, 'vars.text': '0 starts' });
  t.set({ 'vars.a': true }).after('18s').expect({ 'vars.n': 0.01, 'vars.text': '1 starts' });
  t.set({ 'vars.a': false }).after(20).set({ 'vars.b': true, 'vars.x': 1200.5 });
  t.expect({ 'vars.n': 1200.5, 'vars.text': '0 starts' });
});

function levels(t, values, q) {
  values.forEach((x, i) => t.set({ 'vars.x': x }).expect({ 'vars.q': q[i] === '#' }));
}

test('Hysteresis', block('Hysteresis', { on: 4, off: 2 }), (t) => levels(t, [3, 4, 3, 2.1, 2, 3.9], '_###__'));

test('Hysteresis on a falling value, with crossed setpoints', block('Hysteresis', { on: 2, off: 4 }), (t) => {
  levels(t, [3, 2, 3.9, 4, 2.1], '_##__');
  levels(t.set({ 'vars.a': true, 'vars.y': 6 }), [7, 5, 3], '__#');
});

test('Ramp', block('Ramp', { up: 10, down: 50, initial: 5 }), (t) => {
  t.set({ 'vars.x': 20 }).expect({ 'vars.n': 5 });
  t.at('1s').expect({ 'vars.n': near(15, 1e-9), 'vars.q': false });
  t.at('2s').expect({ 'vars.n': 20, 'vars.q': true });
  t.set({ 'vars.x': -100 }).at('3s');
  t.expect({ 'vars.n': near(-30, 1e-9) });
  t.set({ 'vars.a': true, 'vars.y': 7 }).expect({ 'vars.n': 7 });
});

test('MovingAverage forgets a spike without a trace, and refuses NaN', block('MovingAverage', 4), (t) => {
  const window = [];
  for (let i = 0; i < 60; i++) {
    const x = i === 21 ? 1e20 : Math.random();
    if (window.push(x) > 4) window.shift();
    const mean = window.reduce((sum, each) => sum + each) / window.length;
    t.set({ 'vars.x': x }).expect({ 'vars.n': near(mean, mean * 1e-12), 'vars.q': i >= 3 });
  }
  t.set({ 'vars.a': true, 'vars.x': 9 }).expect({ 'vars.n': 9, 'vars.q': false });
  t.set({ 'vars.b': true }).expectFault('MovingAverage.run was given NaN');
});

test('MovingAverage with a sample each second', block('MovingAverage', 2, '1s'), (t) => {
  t.set({ 'vars.x': 10 }).after(20).set({ 'vars.x': 20 }).expectFor('980ms', { 'vars.n': 10 });
  t.expectFor('1s', { 'vars.n': 15 }).expect({ 'vars.n': 20 });
});

function week(t, moments) {
  for (const [time, q] of Object.entries(moments)) t.setClock(time).expect({ 'vars.q': q });
}

test('WeeklySchedule', block('WeeklySchedule', ['mon-wed,Fri 06:00-18:30', 'sun 22:00-02:00']), (t) => {
  t.setClock('2026-01-05T05:59:59').expectFor('1s', { 'vars.q': false }).expect({ 'vars.q': true });
  week(t, {
    '2026-01-07T18:29:59': true,
    '2026-01-07T18:30:00': false,
    '2026-01-08T12:00:00': false,
    '2026-01-09T12:00:00': true,
    '2026-01-11T01:00:00': false,
    '2026-01-11T22:00:00': true,
    '2026-01-12T01:59:00': true,
    '2026-01-12T02:00:00': false,
  });
});

test('WeeklySchedule follows daylight saving', block('WeeklySchedule', 'daily 02:30-04:00'), (t) => {
  t.setClock('2026-03-29T00:59:59Z').expectFor('1s', { 'vars.q': false }).expect({ 'vars.q': true });
  week(t, {
    '2026-03-29T02:00:00Z': false,
    '2026-10-25T00:30:00Z': true,
    '2026-10-25T01:00:00Z': false,
    '2026-10-25T01:30:00Z': true,
    '2026-10-25T03:00:00Z': false,
  });
});

test('PID adds kp times the error once more in each ti', block('PID', { kp: 2, ti: '4s' }), (t) => {
  t.set({ 'vars.y': 10, 'vars.x': 5 }).expect({ 'vars.n': 10 });
  t.at('4s').expect({ 'vars.n': near(20, 1e-9) });
});

test('PID differentiates only the measurement', block('PID', { kp: 2, td: '1s', action: 'direct' }), (t) => {
  t.expect({ 'vars.n': 0 }).set({ 'vars.y': -5 }).expect({ 'vars.n': 10 });
  const startMs = t.now;
  t.eachScan(() => t.set({ 'vars.x': (3 * (t.now - startMs)) / 1000 })).after('3s');
  t.expect({ 'vars.n': near(2 * (t.get('vars.x') + 5 + 3), 1e-3) });
});

test('PID leaves a limit as soon as the error turns', block('PID', { kp: 2, ti: '1s', min: 10 }), (t) => {
  t.set({ 'vars.y': 10 }).after('20s').expect({ 'vars.n': 100 });
  t.set({ 'vars.x': 11 }).expect({ 'vars.n': near(78, 0.1) });
  t.set({ 'vars.x': 20 }).after('20s').expect({ 'vars.n': 10 });
  t.set({ 'vars.x': 9 }).expect({ 'vars.n': near(32, 0.1) });
});

test('PID settles a process, and takes over and retunes without a bump', block('PID', { kp: 2, ti: '2s' }), (t) => {
  let level = 0;
  t.eachScan(() => t.set({ 'vars.x': (level += (t.get('vars.n') - level) / 100) }));
  t.set({ 'vars.y': 40 }).after('10s');
  t.expect({ 'vars.x': near(40, 0.05) });
  t.set({ 'vars.a': true }).expectFor('3s', { 'vars.n': 70 });
  t.set({ 'vars.a': false }).expect({ 'vars.n': near(70, 1e-9) });
  const before = t.after('1s').get('vars.n');
  t.assert(before < 60, 'it does not return to the setpoint');
  t.set({ 'vars.b': true }).expect({ 'vars.n': near(before, 1e-9) });
  t.after('40s').expect({ 'vars.x': near(40, 0.05) });
});

const sequencer = { params: { bench: { block: 'Sequencer' } } };

test('Sequencer goes by conditions, times and branches', sequencer, (t) => {
  t.expectFor('1s', { 'vars.text': '' });
  t.set({ 'vars.a': true, 'vars.b': true, 'vars.c': true }).expect({ 'vars.text': 'open ', 'vars.q': false });
  t.after(20).expectFor('1s', { 'vars.text': 'open close ', 'vars.q': true });
  t.expect({ 'vars.text': 'open close open ', 'vars.n': 0 });
  t.set({ 'vars.a': false, 'vars.c': false }).after('1s');
  t.expectFor('5s', { 'vars.text': 'open close open close ', 'vars.q': false });
});

test('Sequencer leaves a step that times out, and stays until it is reset', sequencer, (t) => {
  t.set({ 'vars.a': true }).after(20).expectFor('3s', { 'vars.text': 'open ' });
  t.set({ 'vars.a': false }).expectFor('2s', { 'vars.text': 'open close fill timed out ' });
  t.set({ 'vars.d': true }).expect({ 'vars.n': 0 });
  t.set({ 'vars.d': false, 'vars.a': true }).expect({ 'vars.text': /timed out open $/ });
});

for (const [message, ...given] of [
  ["Did you mean 'kp'?", 'PID', { Kp: 1 }],
  ['Put min below max', 'PID', { kp: 1, min: 100 }],
  ['Give a whole number from 1 to 100000', 'MovingAverage', 1e9],
  ["'mon 24:00-25:00' is not a period", 'WeeklySchedule', 'mon 24:00-25:00'],
  ["no step 'fil'. Did you mean 'fill'?", 'Sequencer', { fill: { next: 'fil' } }],
  ['needs both timeout and onTimeout', 'Sequencer', { fill: { timeout: '1s' } }],
  ['until of the step fill is true. Give a function', 'Sequencer', { fill: { until: true } }],
]) {
  test(`${given[0]} refuses bad settings: ${message}`, block(...given), (t) => t.expectFault(message));
}
