import type { DataObject, DataOf, JsonObject, Members } from '@bgpls/restconf';

/** An RPC, served under the operations root of each flavour, in XML and JSON. */
export interface Operation<Input = JsonObject> {
  /** `module:name`. */
  name: string;
  input: Members;
  /** It changes nothing, so the read-only role may call it. */
  readOnly: boolean;
  /** Gives the members of `output`, if there are any. Refuses by throwing a `RestconfError`. */
  invoke(input: Input): Promise<DataObject | undefined>;
}

/** Ties the type of `invoke`'s argument to the schema that has validated it. */
export function defineOperation<M extends Members>(
  operation: Operation<DataOf<M>> & { input: M },
): Operation {
  return operation as Operation<unknown>;
}
