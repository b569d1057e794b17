import { createInterface } from 'node:readline';
import { buffer } from 'node:stream/consumers';
import { readText, UserError } from '@bgpls/runtime/base';

/** With no output stream, readline echoes nothing. */
async function askTwice(): Promise<string> {
  const terminal = createInterface({ input: process.stdin, terminal: true });
  const lines = terminal[Symbol.asyncIterator]();
  const ask = async (prompt: string): Promise<string> => {
    process.stderr.write(prompt);
    const line = await lines.next();
    process.stderr.write('\n');
    if (line.done) throw new UserError('cancelled');
    return line.value;
  };
  try {
    const password = await ask('Password: ');
    if (password !== (await ask('Again: '))) throw new UserError('the two passwords differ');
    return password;
  } finally {
    terminal.close();
  }
}

export async function readNewPassword(): Promise<string> {
  const password = process.stdin.isTTY
    ? await askTwice()
    : readText(await buffer(process.stdin)).replace(/[\r\n]+$/, '');
  if (!/^.+$/.test(password)) throw new UserError('the password must be one line, and not empty');
  return password;
}
