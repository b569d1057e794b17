import type { Scalar } from '../tree/data.ts';

/** Validated data in canonical form, with members named as in RFC 7951. */
export type Json = JsonScalar | Json[] | JsonObject;
export type JsonScalar = string | number | boolean;
export interface JsonObject {
  [member: string]: Json | undefined;
}

export interface LeafSchema<T extends JsonScalar = JsonScalar> {
  kind: 'leaf';
  /** Completes the sentence "It must be ...". */
  expected: string;
  /** The canonical value, or undefined if `text` is not valid. */
  parse(text: string, isJsonNumber?: boolean): T | undefined;
  /** For the types that each flavour and encoding writes in its own way. */
  present?(value: JsonScalar): Scalar;
  mandatory?: boolean;
  /** Never returned, and never quoted in an error. */
  secret?: boolean;
}

export interface LeafListSchema<T extends JsonScalar = JsonScalar> {
  kind: 'leaf-list';
  item: LeafSchema<T>;
}

export interface ContainerSchema<M extends Members = Members> {
  kind: 'container';
  /** OpenDaylight ships with it, so its clients delete it without looking. */
  shipped?: boolean;
  members: M;
}

export interface ListSchema<M extends Members = Members> {
  kind: 'list';
  /** A write below an absent entry creates that entry. */
  implicit?: boolean;
  keys: readonly string[];
  members: M;
}

export type Schema = LeafSchema | LeafListSchema | ContainerSchema | ListSchema;

export interface Members {
  readonly [member: string]: Schema;
}

type ValueOf<S> =
  S extends LeafSchema<infer T>
    ? T
    : S extends LeafListSchema<infer T>
      ? T[]
      : S extends ContainerSchema<infer M>
        ? DataOf<M>
        : S extends ListSchema<infer M>
          ? DataOf<M>[]
          : never;

/** The type of the data that these members accept. */
export type DataOf<M> = { [K in keyof M as M[K] extends { mandatory: true } ? K : never]: ValueOf<M[K]> } & {
  [K in keyof M as M[K] extends { mandatory: true } ? never : K]?: ValueOf<M[K]>;
};

export function container<M extends Members>(members: M): ContainerSchema<M> {
  return { kind: 'container', members };
}

export function list<M extends Members>(keys: readonly (keyof M & string)[], members: M): ListSchema<M> {
  return { kind: 'list', keys, members };
}

export function leafList<T extends JsonScalar>(item: LeafSchema<T>): LeafListSchema<T> {
  return { kind: 'leaf-list', item };
}

export function mandatory<T extends JsonScalar>(leaf: LeafSchema<T>): LeafSchema<T> & { mandatory: true } {
  return { ...leaf, mandatory: true };
}
