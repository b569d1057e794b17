import { PAINTS } from './paints.ts';

/** The map's colours. They live in the style sheet, where the legend and the themes get them too. */
export interface Palette {
  areas: string[];
  paths: string[];
  paints: Record<string, string>;
  background: string;
  text: string;
  error: string;
  warning: string;
  stale: string;
}

const AREA_COLOURS = 10;
const PATH_COLOURS = 8;

/** Colours repeat when there are many areas, but the backbone, which comes first, shares its own with none. */
export function areaColourNumber(area: number): number {
  return area === 0 ? 0 : 1 + ((area - 1) % (AREA_COLOURS - 1));
}

export function pathColourNumber(path: number): number {
  return path % PATH_COLOURS;
}

export function readPalette(): Palette {
  const style = getComputedStyle(document.documentElement);
  const colour = (name: string): string => style.getPropertyValue(`--${name}`).trim();
  const series = (name: string, length: number): string[] =>
    Array.from({ length }, (_, index) => colour(`${name}-${index}`));
  return {
    areas: series('area', AREA_COLOURS),
    paths: series('path', PATH_COLOURS),
    paints: Object.fromEntries(Object.keys(PAINTS).map((paint) => [paint, colour(paint)])),
    background: colour('canvas'),
    text: colour('text'),
    error: colour('down'),
    warning: colour('caution'),
    stale: colour('stale'),
  };
}

/** `share` of the way from one `#rrggbb` colour to another. */
export function mix(from: string, to: string, share: number): string {
  const channel = (colour: string, at: number): number => Number.parseInt(colour.slice(at, at + 2), 16);
  const mixed = [1, 3, 5].map((at) => Math.round(channel(from, at) * (1 - share) + channel(to, at) * share));
  return `#${mixed.map((value) => value.toString(16).padStart(2, '0')).join('')}`;
}
