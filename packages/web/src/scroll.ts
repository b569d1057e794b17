import type { RefObject } from 'preact';
import { useLayoutEffect } from 'preact/hooks';
import { useNote, type Visit } from './view.ts';

const USER_INPUT = ['wheel', 'pointerdown', 'keydown'];

/** After Back, scrolls a panel to where it was. In a narrow window it is the whole page that scrolls. */
export function useRestoredScroll(visit: Visit, panel: RefObject<HTMLElement | null>): void {
  const noted = useNote(visit, 'scroll', () => ({ panel: panel.current?.scrollTop ?? 0, page: scrollY }));
  useLayoutEffect(() => {
    const element = panel.current;
    if (!noted || !element) return;
    const restore = (): void => {
      element.scrollTop = noted.panel;
      scrollTo(0, noted.page);
    };
    // The panel grows as its answers come, so this goes on until the user takes over.
    const growth = new MutationObserver(restore);
    const stop = (): void => {
      growth.disconnect();
      for (const type of USER_INPUT) removeEventListener(type, stop, true);
    };
    growth.observe(element, { childList: true, subtree: true });
    for (const type of USER_INPUT) addEventListener(type, stop, true);
    restore();
    return stop;
  }, [visit]);
}
