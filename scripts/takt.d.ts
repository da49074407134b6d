// The API of Takt's programs. See docs/programs.md.

declare module 'takt' {
  /** Milliseconds, or a number and one of us, ms, s, min, h or d, such as '1.5s'. */
  export type Duration = number | string;

  /** `takt types` adds one plant's devices, variables, alarms, tags, commands and programs to this. */
  export interface Plant {}

  /** That part of the plant, or anything if there are no declarations for it. */
  export type Planned<Part extends string, Anything> = Plant extends Record<Part, infer Known> ? Known : Anything;

  export type Quality = 'good' | 'bad';

  export type Outcome = 'none' | 'pending' | 'done' | 'failed' | 'expired' | 'dropped' | 'unconfirmed';

  /** A device's command. A call goes out if the scan commits. */
  export interface Command<Arguments extends unknown[] = []> {
    (...given: Arguments): void;
    /** How far the latest call had come when this scan began. */
    readonly outcome: Outcome;
    /** Why it did not succeed, or ''. */
    readonly reason: string;
  }

  /** What scan() is given. The object is reused, so copy what you keep. */
  export interface Cycle {
    /** The scan's time in ms since 1970. It never jumps, also not when the wall clock does. */
    readonly now: number;
    /** Milliseconds in run since this program last ran; 0 the first time. */
    readonly dt: number;
    readonly params: Readonly<Record<string, any>>;
  }

  export interface Tag<Value = any> {
    readonly path: string;
    readonly type: 'bool' | 'number' | 'integer' | 'enum' | 'string';
    /** An enum's names. */
    readonly values: readonly string[];
    /** Whether it is an output or a variable. */
    readonly writable: boolean;
    value: Value;
    readonly quality: Quality;
    /** Whether an engineer holds it at this value. Its quality is then good. */
    readonly forced: boolean;
    /** Milliseconds since it was read; Infinity if it never was. */
    readonly age: number;
  }

  /** The devices, and `system`. */
  export const io: Planned<'io', Record<string, any>>;

  /** The plant's variables. */
  export const vars: Planned<'vars', Record<string, any>>;

  /** The plant file's alarms: `active` and `acknowledged`, and `raised` to write for one that has no `when`. */
  export const alarms: Planned<'alarms', Record<string, any>>;

  /** This program's params from the plant file. */
  export const params: Readonly<Record<string, any>>;

  /** Declares what a program remembers between scans, and with `retain` across a restart. Call it at the top level. */
  export function state<T extends object>(initial: T, options?: { retain?: boolean }): T;

  type Tags = Planned<'tags', Record<string, any>>;

  /** A path that is written out must be one of the plant's. One that is computed is checked when it is used. */
  type TagPath<Path extends string> = Path extends keyof Tags ? Path : string extends Path ? Path : keyof Tags;

  /** A tag by its path, such as 'tank.level' or 'vars.mode'. */
  export function tag<Path extends string>(path: TagPath<Path>): Tag<Path extends keyof Tags ? Tags[Path] : any>;

  export function quality<Path extends string>(path: TagPath<Path>): Quality;

  export function age<Path extends string>(path: TagPath<Path>): number;

  /** In milliseconds. */
  export function duration(time: Duration): number;

  /** Limited to 30 lines at once and one a second after that. */
  export const log: Record<'info' | 'warn' | 'error', (...parts: unknown[]) => void>;
}

/** In a program, the same as `log`. */
interface Console {
  log(...parts: unknown[]): void;
  debug(...parts: unknown[]): void;
  info(...parts: unknown[]): void;
  warn(...parts: unknown[]): void;
  error(...parts: unknown[]): void;
}

declare var console: Console;
