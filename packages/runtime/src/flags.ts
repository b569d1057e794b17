interface FlagValues {
  string: string;
  /** Read only from its `BGPLS_*` variable or `--<name>-file`, as other users can see a process's arguments. */
  secret: string;
  port: number;
  integer: number;
  /** May have a fraction. */
  number: number;
  switch: boolean;
  /** Comma-separated or repeated. */
  list: readonly string[];
}

/**
 * A setting as plain data. The command line makes `--bgp-port` and `BGPLS_BGP_PORT` of the name `bgp-port`, and
 * hands the service its value as `bgpPort`.
 */
export interface Flag {
  name: string;
  type: keyof FlagValues;
  description: string;
  default?: FlagValues[keyof FlagValues];
  /** What `--help` calls the value, such as `file` or `seconds`. */
  placeholder?: string;
  choices?: readonly string[];
  /** Bounds of a numeric flag. The minimum is 0 unless given. */
  min?: number;
  max?: number;
}

type CamelCase<Name extends string> = Name extends `${infer Head}-${infer Tail}`
  ? `${Head}${Capitalize<CamelCase<Tail>>}`
  : Name;

type Defaulted = { default: unknown };

/** The values of a list of flags declared `as const`. One without a default is optional. */
export type SettingsOf<Flags extends readonly Flag[]> = {
  [F in Extract<Flags[number], Defaulted> as CamelCase<F['name']>]: FlagValues[F['type']];
} & {
  [F in Exclude<Flags[number], Defaulted> as CamelCase<F['name']>]?: FlagValues[F['type']];
};
