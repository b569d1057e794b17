import { randomUUID } from 'node:crypto';
import { type Problem, Repeater, type RunningService, type ServiceContext } from '@bgpls/runtime';
import { type Connection, script } from './connection.ts';
import { LEASE_MS } from './instances.ts';
import { CONTROL_KEYS } from './keys.ts';
import { LUA_EVEN_IF_FULL, LUA_NOW, parseJson } from './lua.ts';

const POST_MS = 1000;

export interface InstanceProblem extends Problem {
  service: string;
  instance: string;
}

// A field holds the time at which it lapses, a space, and JSON.
const LUA_POSTED = `${LUA_NOW}
local function each_posted(use)
  local fields = redis.call('HGETALL', KEYS[1])
  for index = 1, #fields, 2 do
    local lapses, text = string.match(fields[index + 1], '^(%d+) (.*)$')
    use(fields[index], tonumber(lapses) >= now and text)
  end
end
`;

const POST = script(`${LUA_POSTED}${LUA_EVEN_IF_FULL}
write_even_if_full(KEYS[1])
each_posted(function(id, text) if not text or id == ARGV[1] then redis.call('HDEL', KEYS[1], id) end end)
if ARGV[2] ~= '[]' then redis.call('HSET', KEYS[1], ARGV[1], string.format('%d ', now + ${LEASE_MS}) .. ARGV[2]) end
`);

const READ = script(`${LUA_POSTED}
local texts = {}
each_posted(function(_, text) texts[#texts + 1] = text or nil end)
return texts
`);

/** Where each instance posts its failing checks, so that any gateway can tell what is wrong with the whole collector. */
export class ProblemBoard {
  readonly #connection: Connection;

  constructor(connection: Connection) {
    this.#connection = connection;
  }

  async read(): Promise<InstanceProblem[]> {
    const texts = await this.#connection.run<Buffer[]>(READ, [CONTROL_KEYS.problems]);
    return texts.flatMap(parseJson<InstanceProblem[]>);
  }

  /** Keeps this instance's entry current until it is stopped. */
  postFor(service: string, { readiness, instance }: ServiceContext): RunningService {
    const id = randomUUID();
    let posted = '[]';
    let postedAt = 0;
    let stopped = false;
    const post = async (problems: Problem[]): Promise<void> => {
      const text = JSON.stringify(problems.map((problem) => ({ service, instance, ...problem })));
      if (text === posted && (problems.length === 0 || performance.now() - postedAt < POST_MS)) return;
      [posted, postedAt] = [text, performance.now()];
      // A gateway sees for itself that Redis takes no writes, and an entry that stays behind lapses.
      await this.#connection.run(POST, [CONTROL_KEYS.problems], [id, text]).catch(() => {});
    };
    // Starting and stopping are no faults of the collector.
    readiness.onChecked(
      (problems) => stopped || void post(problems.filter(({ check }) => check !== 'process')),
    );
    const repeater = new Repeater(
      POST_MS,
      async () => void (await readiness.problems()),
      () => {},
    );
    return {
      async stop(): Promise<void> {
        stopped = true;
        await Promise.all([repeater.stop(), post([])]);
      },
    };
  }
}
