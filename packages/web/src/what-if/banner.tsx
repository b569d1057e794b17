import type { Graph } from '@bgpls/api';
import type { JSX } from 'preact';
import type { View } from '../view.ts';
import type { WhatIf } from './answers.ts';
import { assumedIn } from './scenario.ts';

/** Whether the page shows anything that is not so in the network. */
export function isImagined(whatIf: WhatIf | undefined): boolean {
  return Boolean(whatIf?.scenario ?? (whatIf?.question === 'load' && whatIf.file));
}

/** It is there for as long as the panel is, so that the map does not move with the first click. */
export function WhatIfBanner({
  graph,
  view,
  whatIf,
}: {
  graph: Graph;
  view: View;
  whatIf: WhatIf;
}): JSX.Element {
  const { file, question, showsBefore } = whatIf;
  const sentences = assumedIn(graph, view).map(({ sentence }) => sentence);
  const text = [
    sentences.length > 0 &&
      `${showsBefore ? 'Before assuming that' : 'What if'} ${sentences.join(', and ')}.`,
    question === 'load' && file && `Loads are computed from ${file.name}.`,
  ]
    .filter(Boolean)
    .join(' ');
  return (
    <p class={`what-if-banner ${isImagined(whatIf) ? 'imagined' : ''}`} role="status" title={text}>
      {isImagined(whatIf) ? (
        <>
          <b>Not the live network.</b> {text}
        </>
      ) : (
        'What if: nothing is assumed yet. Nothing here changes the network.'
      )}
    </p>
  );
}
