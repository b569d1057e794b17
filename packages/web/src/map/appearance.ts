import type { GraphEdge, GraphNode } from '@bgpls/api';
import type { Emphasis } from './emphasis.ts';
import { areaColourNumber, mix, type Palette } from './palette.ts';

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
  gapColor: string;
  depth: 'edges' | 'topEdges';
}

const MAX_LABEL_LENGTH = 32;
const MAX_FORCED_LABELS = 40;

/** Decides how nodes and edges look. Sizes hold with the whole network in view, and grow as one zooms in. */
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
      size: Math.max(
        this.#nodeSize * (node.pseudonode ? 0.55 : 1),
        isNamed || node.state === 'down' ? 2.2 : 0,
      ),
      color: isFaded ? this.#shade(colour, 0.55) : colour,
      labelColor: isFaded ? this.#shade(palette.text, 0.5) : palette.text,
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
    const width = this.#nodeSize / 3.2;
    const look: EdgeLook = {
      size: width,
      color: palette.stale,
      gap: 0,
      gapColor: palette.background,
      depth: 'topEdges',
    };
    const bold = Math.max(width * 2.6, 2.5);
    if (edge.state === 'down' || edge.state === 'one-way') {
      // A fault stays in plain sight, whatever is selected and however large the network.
      const color = edge.state === 'down' ? palette.error : palette.warning;
      return { ...look, size: role === 'selected' ? bold * 1.5 : Math.max(width * 1.8, 3), color, gap: 1.5 };
    }
    if (typeof role === 'number')
      return { ...look, size: bold, color: palette.paths[Math.min(role, 1)] ?? palette.text };
    const color = edge.state === 'stale' ? palette.stale : this.#areaColour(edge.area);
    if (role)
      return {
        ...look,
        size: role === 'selected' ? bold : Math.max(width * 1.5, this.#emphasis.isLabelled ? 1.2 : 0),
        color,
      };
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

function shapeOf(node: GraphNode): NodeLook['shape'] {
  if (node.pseudonode) return 'square';
  return node.state === 'overloaded' ? 'triangle' : 'circle';
}
