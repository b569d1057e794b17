import type { GraphEdge, GraphNode } from '@bgpls/api';
import type { Emphasis } from './emphasis.ts';
import { areaColourNumber, mix, type Palette, pathColourNumber } from './palette.ts';

/** Where there is no room for every name, the lowest ranks get it. */
export const LabelRank = { marked: 0, emphasized: 1, ordinary: 2, faded: 3, none: 4 };

export interface NodeLook {
  id: string;
  label: string;
  shape: 'circle' | 'square' | 'triangle';
  size: number;
  color: string;
  labelColor: string;
  canvasColor: string;
  labelRank: number;
  ringColor: string;
  isMarked: boolean;
  depth: 'nodes' | 'topNodes';
}

export interface EdgeLook {
  /** The ID of the edge that this line stands for. */
  id: string;
  size: number;
  color: string;
  gap: number;
  gapColor: string;
  depth: 'edges' | 'topEdges';
}

const MAX_LABEL_LENGTH = 32;
const MAX_EMPHASIZED_LABELS = 80;

/** Decides how nodes and edges look. Sizes hold with the whole network in view, and grow as one zooms in. */
export class Appearance {
  readonly #palette: Palette;
  readonly #emphasis: Emphasis;
  readonly #nodeSize: number;
  /** An area's colour would then pass for a load. */
  readonly #showsLoads: boolean;
  readonly #shades = new Map<string, string>();

  constructor(palette: Palette, emphasis: Emphasis, nodeSize: number) {
    this.#palette = palette;
    this.#emphasis = emphasis;
    this.#nodeSize = nodeSize;
    this.#showsLoads = [...(emphasis.sketch?.paints.values() ?? [])].some((paint) =>
      paint.startsWith('load'),
    );
  }

  node(node: GraphNode): NodeLook {
    const { nodes, marked, isLabelled } = this.#emphasis;
    const palette = this.#palette;
    const paint = this.#emphasis.sketch?.paints.get(node.id);
    const isFaded = !paint && nodes.size > 0 && !nodes.has(node.id);
    const isNamed =
      isLabelled && nodes.has(node.id) && nodes.size <= MAX_EMPHASIZED_LABELS && !node.pseudonode;
    const colour = {
      down: palette.error,
      stale: palette.stale,
      overloaded: palette.warning,
      up: this.#areaColour(node.area),
    }[node.state ?? 'up'];
    const ranks = [
      marked.has(node.id) && LabelRank.marked,
      node.pseudonode && LabelRank.none,
      (isNamed || paint) && LabelRank.emphasized,
      isFaded && LabelRank.faded,
    ];
    return {
      id: node.id,
      label: shortened(node.name),
      shape: paint === 'assumed-change' ? 'triangle' : shapeOf(node),
      size: Math.max(
        this.#nodeSize * (node.pseudonode ? 0.55 : 1),
        paint ? Math.max(this.#nodeSize * 1.2, 4) : 0,
        isNamed || node.state === 'down' ? 2.2 : 0,
      ),
      color: (paint && palette.paints[paint]) ?? (isFaded ? this.#shade(colour, 0.55) : colour),
      labelColor: isFaded ? this.#shade(palette.text, 0.5) : palette.text,
      canvasColor: palette.background,
      labelRank: ranks.find((rank) => typeof rank === 'number') ?? LabelRank.ordinary,
      ringColor: palette.text,
      isMarked: marked.has(node.id),
      depth: paint || nodes.has(node.id) || marked.has(node.id) ? 'topNodes' : 'nodes',
    };
  }

  /** One line, or one for each of the paths that share the edge, so that none hides another. */
  lines(edge: GraphEdge): EdgeLook[] {
    const look = this.#edge(edge);
    const numbers = this.#emphasis.paths.get(edge.id);
    if (!numbers || this.#emphasis.sketch?.paints.has(edge.id)) return [look];
    return numbers.map((number) => ({
      ...look,
      color: this.#palette.paths[pathColourNumber(number)] ?? this.#palette.text,
      ...(numbers.length > 1 && { size: Math.max(look.size / 1.8, 2.5) }),
    }));
  }

  #edge(edge: GraphEdge): EdgeLook {
    const palette = this.#palette;
    const role = this.#emphasis.edges.get(edge.id);
    const width = this.#nodeSize / 3.2;
    const look: EdgeLook = {
      id: edge.id,
      size: width,
      color: palette.stale,
      gap: edge.doubtful ? 2 : 0,
      gapColor: palette.background,
      depth: 'topEdges',
    };
    const bold = Math.max(width * 2.6, 2.5);
    if (edge.state === 'down' || edge.state === 'one-way') {
      // A fault stays in plain sight, whatever is selected and however large the network.
      const color = edge.state === 'down' ? palette.error : palette.warning;
      return { ...look, size: role === 'selected' ? bold * 1.5 : Math.max(width * 1.8, 3), color, gap: 1.5 };
    }
    const paint = this.#emphasis.sketch?.paints.get(edge.id);
    if (paint) {
      const size =
        (paint === 'load-low' ? Math.max(width, 1.5) : bold * 0.8) * (role === 'selected' ? 1.4 : 1);
      const gap = paint.startsWith('assumed') ? 1.5 : look.gap;
      return { ...look, size, gap, color: palette.paints[paint] ?? palette.text };
    }
    const color = edge.state === 'stale' ? palette.stale : this.#areaColour(edge.area);
    if (role)
      return {
        ...look,
        size: role === 'selected' ? bold : Math.max(width * 1.5, this.#emphasis.isLabelled ? 1.2 : 0),
        color,
      };
    if (this.#showsLoads) return { ...look, color: this.#shade(palette.stale, 0.4), depth: 'edges' };
    if (edge.doubtful) return { ...look, size: Math.max(width, 2), color };
    return { ...look, color: this.#shade(color, this.#emphasis.nodes.size > 0 ? 0.74 : 0.5), depth: 'edges' };
  }

  #areaColour(area: number): string {
    return this.#palette.areas[areaColourNumber(area)] ?? this.#palette.stale;
  }

  #shade(colour: string, share: number): string {
    const key = `${colour}${share}`;
    const shade = this.#shades.get(key) ?? mix(colour, this.#palette.background, share);
    this.#shades.set(key, shade);
    return shade;
  }
}

/** In the middle, since long names often differ only at the end. */
function shortened(name: string): string {
  const half = MAX_LABEL_LENGTH / 2;
  return name.length > MAX_LABEL_LENGTH ? `${name.slice(0, half - 1)}…${name.slice(-half)}` : name;
}

function shapeOf(node: GraphNode): NodeLook['shape'] {
  if (node.pseudonode) return 'square';
  return node.state === 'overloaded' ? 'triangle' : 'circle';
}
