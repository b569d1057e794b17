import { type Capture, loadCapture } from '@bgpls/capture';

export function readInput(file: string): Promise<Capture> {
  if (file === '-' && process.stdin.isTTY)
    process.stderr.write('Paste the hex, or any text that holds it, then press Enter and Ctrl-D.\n');
  return loadCapture(file);
}
