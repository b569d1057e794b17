export type ServerKind = 'nats' | 'redis';

/** One life of a server's data: it lasts through `kill` and `restart`, and ends with `destroy`. */
export interface Backend {
  restart(): Promise<void>;
  kill(): Promise<void>;
  pause(): void | Promise<void>;
  resume(): void | Promise<void>;
  destroy(): Promise<void>;
}
