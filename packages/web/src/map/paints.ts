/** What a scenario paints routers and links with, and the legend's words. Each is a colour of the style sheet. */
export const PAINTS = {
  'assumed-down': 'Assumed down',
  'assumed-change': 'Assumed change',
  'cut-off': 'Cut off',
  'load-low': 'Under 50%',
  'load-medium': '50 to 80%',
  'load-high': '80 to 100%',
  'load-over': 'Over 100%',
};

export type Paint = keyof typeof PAINTS;

/** `utilisation` is 1 when the link is full. */
export function loadPaint(utilisation: number): Paint {
  if (utilisation > 1) return 'load-over';
  if (utilisation >= 0.8) return 'load-high';
  return utilisation >= 0.5 ? 'load-medium' : 'load-low';
}
