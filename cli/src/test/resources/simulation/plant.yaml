# Each kind of link, of option and of described tag. The test serves it on free ports, and never opens these.
version: 1
buses:
  rtu:    { protocol: modbus-rtu, port: rtu.tty, baud: 115200, echo: true, timeout: 2s, fastPoll: 200ms }
  ascii:  { protocol: modbus-ascii, port: ascii.tty, timeout: 2s, fastPoll: 200ms }
  tcp:    { protocol: modbus-tcp, host: 127.0.0.1, port: 1, timeout: 2s, fastPoll: 200ms }
  tcp2:   { protocol: modbus-tcp, host: 127.0.0.1, port: 1, timeout: 2s, fastPoll: 200ms }
  kernel: { protocol: canopen, port: "socketcan:absent0", supervision: guarding, supervisionPeriod: 1s }
  first:  { protocol: canopen, port: "socketcand:127.0.0.1:2/can0", supervisionPeriod: 1s }
  second: { protocol: devicenet, port: "socketcand:127.0.0.1:2/can1", fastPoll: 100ms, packetRate: 1s }
  dp:     { protocol: profibus-dp, port: dp.tty, timeout: 1s, fastPoll: 100ms }
devices:
  ats:    { profile: eaton-nzm-xats, bus: rtu, address: 1, options: { model: C96 } }
  meter:  { profile: ime-nemo96hd, bus: tcp, address: 2, wordOrder: low-first, options: { slot3: temperature } }
  feeder: { profile: siemens-vl-com21, bus: tcp2, address: 126, addressOffset: -1 }
  drive:
    bus: ascii
    address: 7
    addressOffset: 100
    maxGap: 4
    tags:
      voltage: { input: 0, scale: 0.1, unit: V, validWhen: { tag: state, is: ready } }
      state:   { input: 3, bits: 4-5, values: { 1: off, 2: ready } }
      ratio:   { holding: 9 }
      power:   { input: 10, type: u32, sign: { input: 12 }, scaleBy: { tags: ratio, from: { 1: 0.5 } }, unit: W }
      energy:  { input: 20, plus: { input: 21, scale: 1000 }, unit: Wh }
      spare:   { input: 30, noData: 0 }
      name:    { holding: 40, type: string, length: 10 }
      clock:   { holding: 50, type: datetime, parts: [year, month, day, hour, minute, second] }
      limit:   { input: 60, setter: true }
      status:  { exceptionStatus: 0, bit: 1 }
      series:  { serverId: 2 }
      fan:     { coil: 3, output: true, safe: false }
  starter: { profile: moeller-nzm-xdmi612, bus: kernel, address: 5, options: { starter: reversing, remoteOperator: none, ratedCurrent: 220, currents: percent-of-transformer } }
  panel:
    bus: first
    address: 9
    startup:
      - { index: 0x1801, sub: 5, type: u16, value: 100 }
      - { index: 0x1A01, sub: 0, type: u8, value: 0 }
      - { index: 0x1016, sub: 1, type: u32, value: 0x007F03E8 }
    tags:
      doorOpen:    { tpdo: 2, byte: 0, bit: 0 }
      frequency:   { tpdo: 2, byte: 4, type: f32, unit: Hz }
      temperature: { index: 0x6401, sub: 1, type: i16, scale: 0.1, unit: °C, validWhen: { tag: doorOpen, is: true } }
      dial:        { index: 0x2000, table: [0.5, 1, 2], unit: s }
      name:        { index: 0x1008, type: string, length: 20, poll: once }
      lamp:        { rpdo: 1, byte: 0, bit: 0, output: true, safe: false }
  factory: { profile: weg-srw01, bus: second, address: 3 }
  hoist:
    profile: weg-srw01
    bus: second
    address: 4
    allocation: ucmm
    options: { dataProfile: weg, mode: reverse, inputWords: 10, outputWords: 2, parameterPath: by-number }
    inputParameters: { 10: 5 }
  valves:
    bus: second
    address: 7
    vendor: 42
    connection: change-of-state
    tags:
      open:     { inputByte: 0, bit: 0 }
      pressure: { inputByte: 2, type: i16, scale: 0.01, unit: bar }
      valve:    { outputByte: 0, bit: 0, output: true, safe: false }
      filter:   { class: 0x30A, instance: 1, attribute: 100, setter: true }
      maker:    { class: 1, attribute: 1, type: u16, poll: once }
  tie: { profile: siemens-vl-com20, bus: dp, address: 8, options: { basicType: 3 } }
  station:
    bus: dp
    address: 9
    ident: 0x1234
    tags:
      current: { inputByte: 20, type: u16, scale: 0.1, unit: A }
      hours:   { dataSet: 7, byte: 2, type: u32 }
      lamp:    { outputByte: 1, bit: 0, output: true, safe: false }
