import type { Flag } from '@bgpls/runtime/base';
import type { Command } from 'commander';
import { layoutFlags } from '../router/flags.ts';
import { addFlags, readSettings } from '../settings/flags.ts';

const flags = [
  { name: 'json', type: 'switch', description: 'print a JSON array, one message a line' },
  ...layoutFlags,
] as const satisfies readonly Flag[];

const EXAMPLES = `
Examples:
  bgpls decode session.pcapng
  grep -i bgp /var/log/syslog | bgpls decode
  echo ffffffffffffffffffffffffffffffff001304 | bgpls decode
  bgpls decode updates.mrt.gz --json | jq '.[].faults[]?'`;

export function registerDecode(program: Command): void {
  const command = program
    .command('decode')
    .description(
      'show the BGP and PCEP messages in pasted text, raw bytes, pcap, pcapng or MRT; needs no server',
    )
    .argument('[file]', 'the input, which may be gzipped; - is standard input', '-')
    .addHelpText('after', EXAMPLES);
  addFlags(command, flags).action(async (file: string) => {
    const { printCapture } = await import('../decode/print.ts');
    await printCapture(file, readSettings(command, flags));
  });
}
