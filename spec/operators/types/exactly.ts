import type { Observable } from 'rxjs';

type Equal<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;
/** Spells a type out, so that its name and `readonly` make no difference. `any` stays `any`. */
type Plain<T> = 0 extends 1 & T ? T : T extends object ? { -readonly [Name in keyof T]: Plain<T[Name]> } : T;

/** `emits<T>()(observable)` compiles only if the Observable emits exactly `T`. */
export declare function emits<Expected>(): <Actual>(
  observable: Observable<Actual>,
  ...mismatch: Equal<Plain<Actual>, Plain<Expected>> extends true ? [] : [butEmits: Actual]
) => void;
