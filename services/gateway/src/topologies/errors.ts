import { quote, RestconfError } from '@bgpls/restconf';

export class UnknownSpeakerError extends RestconfError {
  constructor(speaker: string) {
    super('invalid-value', `There is no speaker ${quote(speaker)}`);
  }
}

export class TopologyUnavailableError extends RestconfError {
  constructor(speaker: string, reason: string) {
    super('operation-failed', `The topology of ${quote(speaker)} is not available: ${reason}`, {
      status: 503,
    });
  }
}
