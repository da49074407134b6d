# The manual swaps the labels of control bits 0 and 1 for direct starts. Bit 0 stops and bit 1 starts, as in every mode.
version: 1
protocol: devicenet
description: WEG SRW 01 smart motor relay
vendor: 853

options: # The first four repeat the relay's parameters, and default to their factory values.
  dataProfile: { values: [odva, weg], default: odva, description: P727 }
  mode:
    values: &modes [transparent, overload, direct, reverse, star-delta, dahlander, pole-changing, plc]
    default: overload
    description: P202
  inputWords: { values: [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12], default: 1, description: P728 }
  outputWords: { values: [1, 2, 3, 4], default: 1, description: P734 }
  currentStep: { values: [0.1, 0.01], default: 0.1, description: Amperes for one count }
  parameterPath: { values: [by-class, by-instance, by-number, none], default: by-class, description: Unconfirmed }

inputParameters: { 2: 16, 3: 80, 4: 81, 5: 3, 6: 30, 7: 31, 8: 32, 9: 50 }
inputSelectors: { 2: 730, 3: 731, 4: 732, 5: 733, 6: 742, 7: 743, 8: 744, 9: 745, 10: 746, 11: 747, 12: 748 }
outputSelectors: { 2: 736, 3: 737, 4: 738 }

idleSafeWhen:
  tag: parameters.communicationErrorAction
  is: [indicate, goLocal]
  otherwise: >-
    with P313 at 1 or 2, the relay stops its motor whenever Takt starts, stops or takes it over for a command.
    Write 'idle: true' on the device to accept that, or 'idle: false' to prevent it

variants:
  - when: &odva { dataProfile: odva }
    inputSize: 1
    inputAssembly: 50
    outputSize: 1
    inputRemedy: &toOdva "Set P727 to 0 and switch the relay off and on, or write 'dataProfile: weg'"
    outputRemedy: *toOdva
  - when: &weg { dataProfile: weg }
    inputSize: 2 * inputWords
    inputParameters: { 1: 729 }
    outputSize: 2 * outputWords
    inputRemedy:
      1: &toWeg "Set P727 to 1 and switch the relay off and on, or write 'dataProfile: odva'"
      other: Set P728 to {inputWords} and switch the relay off and on, or correct 'inputWords'
    outputRemedy:
      1: *toWeg
      other: Set P734 to {outputWords} and switch the relay off and on, or correct 'outputWords'
  - when: { parameterPath: by-class }
    parameterPath:
      <<: &proven
        proof: { 719: [2, 1, 3], 705: [2, 3, 4] } # What a relay that answers has to say of itself
        remedy: Try another choice of the option 'parameterPath'
      class: 100 + hundreds
      instance: 1
      attribute: 100 + rest
  - when: { parameterPath: by-instance }
    parameterPath: { <<: *proven, class: 100, instance: 1 + hundreds, attribute: 100 + rest }
  - when: { parameterPath: by-number }
    parameterPath: { <<: *proven, class: 0xA2, instance: number, attribute: 5 }

tags:
  # Status word, P729
  running: { inputByte: 0, bit: 3, when: { <<: *weg, mode: [transparent, overload, direct, reverse, star-delta, dahlander, pole-changing] }, description: The motor is on }
  tripped:
    - { inputByte: 0, bit: 0, when: *odva, alarm: high, description: "A trip, an error or an alarm" }
    - { inputByte: 0, bit: 1, alarm: high, description: A protection has tripped }
  error: { inputByte: 0, bit: 0, when: *weg, alarm: high, description: The relay has an error }
  alarm: { inputByte: 0, bit: 2, when: *weg, alarm: { is: true, delay: 2s, severity: medium }, description: The relay has an alarm or a fault } # The delay hides the idle master at each start.
  faulted:
    - { inputByte: 0, bit: 0, when: *odva, description: "A trip, an error or an alarm" }
    - { inputByte: 0, type: bool, bits: 0-2, description: "A trip, an error or an alarm" }
  remote: { inputByte: 0, bit: 4, when: *weg, description: The relay is in remote mode }
  inputs.input1: { inputByte: 0, bit: 5, when: *weg, description: Digital input I1 }
  inputs.input2: { inputByte: 0, bit: 6, when: *weg, description: Digital input I2 }
  inputs.input3: { inputByte: 0, bit: 7, when: *weg, description: Digital input I3 }
  inputs.input4: { inputByte: 1, bit: 0, when: *weg, description: Digital input I4 }
  outputs.output1: { inputByte: 1, bit: 1, when: *weg, description: State of digital output O1 }
  outputs.output2: { inputByte: 1, bit: 2, when: *weg, description: State of digital output O2 }
  outputs.output3: { inputByte: 1, bit: 3, when: *weg, description: State of digital output O3 }
  outputs.output4: { inputByte: 1, bit: 4, when: *weg, description: State of digital output O4 }

  # The same inputs and outputs, by what each mode uses them for
  inputs.stopButton: { inputByte: 0, bit: 5, when: &starter { <<: *weg, mode: [direct, reverse, star-delta, dahlander, pole-changing] }, description: I1 }
  inputs.startButton: { inputByte: 0, bit: 6, when: &oneWay { <<: *weg, mode: [direct, star-delta] }, description: I2 }
  inputs.forwardButton: { inputByte: 0, bit: 6, when: &reverse { <<: *weg, mode: reverse }, description: I2 }
  inputs.reverseButton: { inputByte: 0, bit: 7, when: *reverse, description: I3 }
  inputs.highButton: { inputByte: 0, bit: 6, when: &twoSpeeds { <<: *weg, mode: [dahlander, pole-changing] }, description: I2 }
  inputs.lowButton: { inputByte: 0, bit: 7, when: *twoSpeeds, description: I3 }
  inputs.checkBack:
    - { inputByte: 0, bit: 7, when: &direct { <<: *weg, mode: direct }, description: I3 }
    - { inputByte: 1, bit: 0, when: { <<: *weg, mode: [reverse, dahlander, pole-changing] }, description: I4 }
  inputs.deltaCheckBack: { inputByte: 0, bit: 7, when: &starDelta { <<: *weg, mode: star-delta }, description: "I3, K1 and K2" }
  inputs.starCheckBack: { inputByte: 1, bit: 0, when: *starDelta, description: "I4, K1 and K3" }
  contactors.main: { inputByte: 1, bit: 1, when: *oneWay, description: O1 }
  contactors.delta: { inputByte: 1, bit: 2, when: *starDelta, description: O2 }
  contactors.star: { inputByte: 1, bit: 3, when: *starDelta, description: O3 }
  contactors.forward: { inputByte: 1, bit: 1, when: *reverse, description: O1 }
  contactors.reverse: { inputByte: 1, bit: 2, when: *reverse, description: O2 }
  contactors.low: { inputByte: 1, bit: 1, when: *twoSpeeds, description: O1 }
  contactors.high: { inputByte: 1, bit: 2, when: *twoSpeeds, description: O2 }
  contactors.highStar: { inputByte: 1, bit: 3, when: { <<: *weg, mode: dahlander }, description: O3 }

  # The levels of the control word, P735
  control.remote: { outputByte: 0, bit: 4, output: true, initial: true, when: *weg, description: "Selects remote mode, if P220 is a fieldbus choice" }
  control.output1: { outputByte: 0, bit: 5, output: true, follows: outputs.output1, when: { <<: *weg, mode: [transparent, plc] }, description: "O1, if P277 is fieldbus" }
  control.output2: { outputByte: 0, bit: 6, output: true, follows: outputs.output2, when: { <<: *weg, mode: [transparent, direct, plc] }, description: "O2, if P278 is fieldbus" }
  control.output3: { outputByte: 0, bit: 7, output: true, follows: outputs.output3, when: { <<: *weg, mode: [transparent, overload, direct, reverse, plc] }, description: "O3, if P279 is fieldbus" }
  control.output4: { outputByte: 1, bit: 0, output: true, follows: outputs.output4, when: *weg, description: "O4, if P280 is fieldbus" }
  control.output5: { outputByte: 1, bit: 3, output: true, when: *weg, description: "O5, if P281 is fieldbus" }
  control.output6: { outputByte: 1, bit: 4, output: true, when: *weg, description: "O6, if P282 is fieldbus" }
  control.output7: { outputByte: 1, bit: 5, output: true, when: *weg, description: "O7, if P283 is fieldbus" }
  control.output8: { outputByte: 1, bit: 6, output: true, when: *weg, description: "O8, if P284 is fieldbus" }
  control.auxiliary1: { outputByte: 1, bit: 1, output: true, when: *weg, description: A bit for the relay's own program }
  control.auxiliary2: { outputByte: 1, bit: 2, output: true, when: *weg, description: A bit for the relay's own program }

  # Measurements and errors: from an input word if one carries the parameter, and otherwise by explicit message
  current:
    - { <<: &current { parameter: 3, unit: A, description: P003 True RMS current }, scale: 0.01, when: &fine { currentStep: 0.01 } }
    - { <<: *current, scale: 0.1 }
  currentL1:
    - { <<: &currentL1 { parameter: 30, unit: A, description: P030 Current in L1 }, scale: 0.01, when: *fine }
    - { <<: *currentL1, scale: 0.1 }
  currentL2:
    - { <<: &currentL2 { parameter: 31, unit: A, description: P031 Current in L2 }, scale: 0.01, when: *fine }
    - { <<: *currentL2, scale: 0.1 }
  currentL3:
    - { <<: &currentL3 { parameter: 32, unit: A, description: P032 Current in L3 }, scale: 0.01, when: *fine }
    - { <<: *currentL3, scale: 0.1 }
  relativeCurrent: { parameter: 2, unit: "%", poll: slow, description: P002 Current in relation to the rated current }
  currentImbalance: { parameter: 51, unit: "%", poll: slow, description: P051 Current imbalance }
  thermalLevel: { parameter: 50, unit: "%", description: P050 Level of the motor's thermal protection }
  voltage: { parameter: 4, unit: V, poll: slow, description: P004 Average voltage }
  frequency: { parameter: 5, scale: 0.1, unit: Hz, poll: slow, description: P005 Line frequency }
  errorCode: { parameter: 16, description: "P016 Number of the present trip, error or alarm" }
  errorName:
    parameter: 16
    values: &errors { 0: none, 61: busOff, 63: noBusPower, 64: masterIdle, 67: connectionTimeout }
    otherwise: other
    description: P016 by name
  lastErrorCode: { parameter: 14, poll: slow, description: P014 Last error }
  lastErrorName: { parameter: 14, values: *errors, otherwise: other, poll: slow, description: P014 by name }
  secondErrorCode: { parameter: 15, poll: slow, description: P015 Second error }
  secondErrorName: { parameter: 15, values: *errors, otherwise: other, poll: slow, description: P015 by name }
  tripStatus: { parameter: 80, poll: slow, description: "P080 General trip status, raw" }
  alarmStatus: { parameter: 81, poll: slow, description: "P081 General alarm status, raw" }

  # The relay's view of the network
  network.controller: { parameter: 705, values: [inactive, autobaud, active, warning, errorPassive, busOff, noBusPower], poll: slow, description: P705 State of its CAN controller }
  network.received: { parameter: 706, poll: slow, description: P706 Frames received; wraps at 65535 }
  network.sent: { parameter: 707, poll: slow, description: P707 Frames sent; wraps at 65535 }
  network.busOffs: { parameter: 708, poll: slow, description: P708 Times that it went bus-off }
  network.lost: { parameter: 709, poll: slow, description: P709 Frames that it could not process }
  network.state: { parameter: 719, values: [offline, notConnected, connected, timedOut, failed, autobaud], poll: slow, description: P719 State of its connection }
  network.master: { parameter: 720, values: [run, idle], poll: slow, description: P720 State of the master }
  network.statusWord: { parameter: 729, poll: slow, description: P729 Status word }
  network.controlWord: { parameter: 735, poll: slow, description: P735 The control word that it has received }

  # Settings. Those that make outputs act differently are destructive.
  parameters.operationMode: { parameter: 202, values: *modes, poll: slow, setter: { destructive: true }, description: P202 Operation mode }
  parameters.localRemoteSelection: { parameter: 220, values: [alwaysLocal, alwaysRemote, keypadLocal, keypadRemote, input3, input4, fieldbusLocal, fieldbusRemote, usbLadder], poll: slow, setter: true, description: P220 What selects local or remote }
  parameters.remoteCommandSource: { parameter: 232, values: [inputs, keypad, usbLadder, fieldbus], poll: slow, setter: true, description: P232 What gives the commands in remote mode }
  parameters.output1Function: { parameter: 277, <<: &function { values: [internal, ladder, fieldbus, alarmNO, tripNO, tripNC], poll: slow, setter: { destructive: true } }, description: P277 What drives O1 }
  parameters.output2Function: { parameter: 278, <<: *function, description: P278 What drives O2 }
  parameters.output3Function: { parameter: 279, <<: *function, description: P279 What drives O3 }
  parameters.output4Function: { parameter: 280, <<: *function, description: P280 What drives O4 }
  parameters.output5Function: { parameter: 281, <<: *function, description: P281 What drives O5 }
  parameters.output6Function: { parameter: 282, <<: *function, description: P282 What drives O6 }
  parameters.output7Function: { parameter: 283, <<: *function, description: P283 What drives O7 }
  parameters.output8Function: { parameter: 284, <<: *function, description: P284 What drives O8 }
  parameters.communicationErrorAction: { parameter: 313, values: [indicate, stop, stopAndClear, goLocal], poll: slow, setter: true, description: P313 Action on a communication error }
  parameters.busOffReset: { parameter: 703, values: [manual, automatic], poll: slow, setter: true, description: P703 Recovery from bus-off }
  parameters.devicenet.address: { parameter: 725, max: 63, poll: slow, setter: true, description: "P725 Address, from the next power-up" }
  parameters.devicenet.bitrate: { parameter: 726, values: [125k, 250k, 500k, auto], poll: slow, setter: true, description: "P726 Bit rate, from the next power-up" }
  parameters.devicenet.dataProfile: { parameter: 727, values: [odva, weg], poll: slow, setter: true, description: "P727 Data profile, from the next power-up" }
  parameters.devicenet.inputWords: { parameter: 728, min: 1, max: 12, poll: slow, setter: true, description: "P728 Input words, from the next power-up" }
  parameters.devicenet.outputWords: { parameter: 734, min: 1, max: 4, poll: slow, setter: true, description: "P734 Output words, from the next power-up" }
  parameters.inputWord2: { parameter: 730, <<: &inputWord { max: 899, poll: slow, setter: true }, description: P730 Parameter in input word 2 }
  parameters.inputWord3: { parameter: 731, <<: *inputWord, description: P731 Parameter in input word 3 }
  parameters.inputWord4: { parameter: 732, <<: *inputWord, description: P732 Parameter in input word 4 }
  parameters.inputWord5: { parameter: 733, <<: *inputWord, description: P733 Parameter in input word 5 }
  parameters.inputWord6: { parameter: 742, <<: *inputWord, description: P742 Parameter in input word 6 }
  parameters.inputWord7: { parameter: 743, <<: *inputWord, description: P743 Parameter in input word 7 }
  parameters.inputWord8: { parameter: 744, <<: *inputWord, description: P744 Parameter in input word 8 }
  parameters.inputWord9: { parameter: 745, <<: *inputWord, description: P745 Parameter in input word 9 }
  parameters.inputWord10: { parameter: 746, <<: *inputWord, description: P746 Parameter in input word 10 }
  parameters.inputWord11: { parameter: 747, <<: *inputWord, description: P747 Parameter in input word 11 }
  parameters.inputWord12: { parameter: 748, <<: *inputWord, description: P748 Parameter in input word 12 }
  parameters.outputWord2: { parameter: 736, <<: &outputWord { max: 899, poll: slow, setter: { destructive: true } }, description: P736 Parameter in output word 2 }
  parameters.outputWord3: { parameter: 737, <<: *outputWord, description: P737 Parameter in output word 3 }
  parameters.outputWord4: { parameter: 738, <<: *outputWord, description: P738 Parameter in output word 4 }

  identity.vendor: { class: 1, attribute: 1, type: u16, poll: once, description: ODVA vendor ID }
  identity.deviceType: { class: 1, attribute: 2, type: u16, poll: once, description: Device type }
  identity.productCode: { class: 1, attribute: 3, type: u16, poll: once, description: Product code }
  identity.majorRevision: { class: 1, attribute: 4, byte: 0, poll: once, description: Major revision }
  identity.minorRevision: { class: 1, attribute: 4, byte: 1, poll: once, description: Minor revision }
  identity.serialNumber: { class: 1, attribute: 6, type: u32, poll: once, description: Serial number }
  identity.name: { class: 1, attribute: 7, byte: 1, type: string, length: 32, poll: once, description: Product name }

commands:
  start:
    - <<: &start
        outputByte: 0
        pulse: 100ms
        requires:
          - { tag: tripped, is: false, otherwise: the relay is tripped; reset it first }
          - { tag: error, is: false, otherwise: the relay has an error; reset it first }
          - { tag: remote, is: true, otherwise: the relay is in local mode }
        requiresIfKnown: { tag: parameters.operationMode, is: "{mode}", otherwise: "P202 of the relay is not the plant file's mode, {mode}" }
      bit: 1
      when: *oneWay
      confirm: &runs { tag: running, is: true, otherwise: the motor does not run. Check that P232 is 3 and that the contactor closes }
      description: Starts the motor
    - &forward
      <<: &change { <<: *start, confirmWithin: 5s } # The relay may first wait for the other contactor.
      bit: 1
      when: *reverse
      confirm: [{ tag: contactors.forward, is: true, otherwise: the forward contactor is open. Check that P232 is 3 }, *runs]
      description: Starts the motor forward
    - &low
      <<: *change
      bit: 2
      when: *twoSpeeds
      confirm: [{ tag: contactors.low, is: true, otherwise: the low-speed contactor is open. Check that P232 is 3 }, *runs]
      description: Starts the motor at low speed
  startForward: *forward
  startReverse:
    <<: *change
    bit: 2
    when: *reverse
    confirm: [{ tag: contactors.reverse, is: true, otherwise: the reverse contactor is open. Check that P232 is 3 }, *runs]
    description: Starts the motor in reverse
  startLow: *low
  startHigh:
    <<: *change
    bit: 1
    when: *twoSpeeds
    confirm: [{ tag: contactors.high, is: true, otherwise: the high-speed contactor is open. Check that P232 is 3 }, *runs]
    description: Starts the motor at high speed
  stop:
    outputByte: 0
    bit: 0
    pulse: 100ms
    when: *starter
    harmless: true
    winsOver: [start, startForward, startReverse, startLow, startHigh]
    confirm: { tag: running, is: false, otherwise: "the motor still runs. The relay obeys only in remote mode, with P232 at 3" }
    description: Stops the motor
  reset:
    - <<: &reset { outputByte: 0, pulse: 100ms, description: Resets a trip or an error }
      bit: 2
      when: *odva
      confirm: { tag: faulted, is: false, otherwise: the relay is still faulted. The cause may still be there }
    - <<: *reset
      bit: 3
      confirm:
        - { tag: tripped, is: false, otherwise: "the relay is still tripped. The cause may still be there, or the relay is in local mode" }
        - { tag: error, is: false, otherwise: "the relay still has an error. The cause may still be there, or the relay is in local mode" }
