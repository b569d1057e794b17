import type { GraphEdge, GraphNode } from '@bgpls/api';
import type { Emphasis } from './emphasis.ts';
import { mix, type Palette } from './palette.ts';

export interface NodeLook {
  label: string;
  shape: 'circle' | 'square' | 'triangle';
  size: number;
  color: string;
  labelColor: string;
  canvasColor: string;
  labelVisibility: 'auto' | 'visible' | 'hidden';
  ringColor: string;
  isMarked: boolean;
  depth: 'nodes' | 'topNodes';
}

export interface EdgeLook {
  size: number;
  color: string;
  gap: number;
  depth: 'edges' | 'topEdges';
}

const MAX_LABEL_LENGTH = 32;
const MAX_FORCED_LABELS = 40;

/** Decides how nodes and edges look. Sizes are in pixels with the whole network in view. */
export class Appearance {
  readonly #palette: Palette;
  readonly #emphasis: Emphasis;
  readonly #nodeSize: number;
  readonly #shades = new Map<string, string>();

  constructor(palette: Palette, emphasis: Emphasis, nodeSize: number) {
    this.#palette = palette;
    this.#emphasis = emphasis;
    this.#nodeSize = nodeSize;
  }

  node(node: GraphNode): NodeLook {
    const { nodes, marked, isLabelled } = this.#emphasis;
    const palette = this.#palette;
    const isFaded = nodes.size > 0 && !nodes.has(node.id);
    const isNamed = isLabelled && nodes.has(node.id) && nodes.size <= MAX_FORCED_LABELS && !node.pseudonode;
    const colour = {
      down: palette.error,
      stale: palette.stale,
      overloaded: palette.warning,
      up: this.#areaColour(node.area),
    }[node.state ?? 'up'];
    return {
      label: node.name.length > MAX_LABEL_LENGTH ? `${node.name.slice(0, MAX_LABEL_LENGTH - 1)}…` : node.name,
      shape: shapeOf(node),
      size: this.#nodeSize * (node.pseudonode ? 0.55 : 1),
      color: isFaded ? this.#shade(colour, 0.68) : colour,
      labelColor: isFaded ? this.#shade(palette.text, 0.6) : palette.text,
      canvasColor: palette.background,
      labelVisibility: isNamed || marked.has(node.id) ? 'visible' : node.pseudonode ? 'hidden' : 'auto',
      ringColor: palette.text,
      isMarked: marked.has(node.id),
      depth: nodes.has(node.id) || marked.has(node.id) ? 'topNodes' : 'nodes',
    };
  }

  edge(edge: GraphEdge): EdgeLook {
    const palette = this.#palette;
    const role = this.#emphasis.edges.get(edge.id);
    const width = this.#nodeSize / 10;
    const isBold = role !== undefined && role !== 'near';
    if (edge.state === 'down' || edge.state === 'one-way') {
      // A fault stays in plain sight, whatever is selected and however large the network.
      const color = edge.state === 'down' ? palette.error : palette.warning;
      return { size: Math.max(width * (isBold ? 3 : 1.8), 1), color, gap: 1.5, depth: 'topEdges' };
    }
    if (typeof role === 'number') {
      return {
        size: Math.max(width * 2.8, 0.8),
        color: palette.paths[Math.min(role, 1)] ?? palette.accent,
        gap: 0,
        depth: 'topEdges',
      };
    }
    const colour = edge.state === 'stale' ? palette.stale : this.#areaColour(edge.area);
    if (role) return { size: width * (isBold ? 3 : 1.5), color: colour, gap: 0, depth: 'topEdges' };
    return {
      size: width,
      color: this.#shade(colour, this.#emphasis.nodes.size > 0 ? 0.84 : 0.55),
      gap: 0,
      depth: 'edges',
    };
  }

  #areaColour(area: number): string {
    return this.#palette.areas[area % this.#palette.areas.length] ?? this.#palette.stale;
  }

  #shade(colour: string, share: number): string {
    const key = `${colour}${share}`;
    const shade = this.#shades.get(key) ?? mix(colour, this.#palette.background, share);
    this.#shades.set(key, shade);
    return shade;
  }
}

function shapeOf(node: GraphNode): NodeLook['shape'] {
  if (node.pseudonode) return 'square';
  return node.state === 'overloaded' ? 'triangle' : 'circle';
}
