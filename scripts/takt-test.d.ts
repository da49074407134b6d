// The API of tests for Takt's programs. See docs/testing.md.

declare module 'takt/test' {
  import type { Duration, Planned } from 'takt';

  type Tags = Planned<'tags', Record<string, any>>;
  type Commands = Planned<'commands', Record<string, any[]>>;
  type Programs = Planned<'programs', string>;

  /** As a tag's value: its quality is bad. */
  export const BAD: unique symbol;

  /** Tags by their path. A device's `online` takes it offline and back. */
  export type Values = { [Path in keyof Tags]?: Tags[Path] | typeof BAD };

  /** Tags by their path, and `commands`: all that was sent since an expectation last named them, in order. */
  export type Expected = {
    [Path in keyof Tags]?: Tags[Path] | typeof BAD | RegExp | ((value: Tags[Path]) => boolean);
  } & { commands?: string[] };

  /** How a device takes a command. An expired one is never sent. */
  export interface Reply {
    outcome?: 'done' | 'failed' | 'unconfirmed' | 'expired';
    reason?: string;
    after?: Duration;
  }

  /** The plant on a virtual clock. It starts with every device online, and every input good and zero. */
  export interface Chart {
    /** Milliseconds since the first scan. */
    readonly now: number;

    /** Sets inputs as their devices would, and variables as an operator would. */
    set(values: Values): Chart;
    /** Sets the wall clock, as in '2026-03-29T01:59:00'. Timers do not notice. */
    setClock(time: string): Chart;
    /** Gives a command as an engineer. */
    call<Path extends keyof Commands>(path: Path, ...given: Commands[Path]): Chart;
    get<Path extends keyof Tags>(path: Path): Tags[Path];

    after(time: Duration): Chart;
    /** Moves on to this time since the first scan. */
    at(time: Duration): Chart;

    expect(expected: Expected): Chart;
    /** Expects it in every scan from now until just before the time is up. */
    expectFor(time: Duration, expected: Expected): Chart;
    /** Moves on to the first scan in which it holds. */
    expectWithin(time: Duration, expected: Expected): Chart;
    /** Expects this scan to fault, or the programs not to load, with this in the message. */
    expectFault(pattern: string | RegExp): Chart;
    assert(condition: boolean, message?: string): Chart;

    /** Without this, each command is done in the next scan and changes nothing. */
    onCommand<Path extends keyof Commands>(
      path: Path,
      reply: Reply | ((...given: Commands[Path]) => Reply | Chart | void),
    ): Chart;
    /** Sets values, or calls a function, when that time has come. It does not move the clock. */
    later(delay: Duration, what: Values | (() => void)): Chart;
    /** Makes an input take each new value of a tag or a function, as a contactor's feedback follows its coil. */
    follow<Path extends keyof Tags>(input: Path, source: keyof Tags | (() => Tags[Path]), delay?: Duration): Chart;
    /** Has a device read only this often, so that its values come late and grow old. */
    readEvery(device: keyof Planned<'io', Record<string, any>>, time: Duration): Chart;
    /** Calls a function after each scan, for a model of the process or a rule that must always hold. */
    eachScan(action: () => void): Chart;
  }

  export interface Options {
    /** By program. Each key replaces the plant file's; null takes it away. */
    params?: { [Program in Programs]?: Record<string, unknown> };
    /** Another scan period, such as a longer one for a test of many hours. */
    period?: Duration;
  }

  export function test(name: string, body: (t: Chart) => void): void;
  export function test(name: string, options: Options, body: (t: Chart) => void): void;

  /** Names the plant file, relative to the test file. Otherwise it is the nearest plant.yaml. */
  export function usePlant(file: string): void;

  export function near(target: number, tolerance: number): (value: number) => boolean;
}
