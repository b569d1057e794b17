import type { Graph } from '@bgpls/api';
import { MultiGraph } from 'graphology';
import { type Bounds, boundsOf } from '../layout/geometry.ts';
import type { Layout } from '../layout/layout.ts';
import { Appearance, type EdgeLook } from './appearance.ts';
import type { Emphasis } from './emphasis.ts';
import { readPalette } from './palette.ts';
import { createRenderer, type Drawing, type Renderer } from './renderer.ts';

interface Listeners {
  node(id: string): void;
  edge(id: string): void;
  background(): void;
  resize(): void;
}

/** The frame is at least this many hops wide and high, so that two routers do not fill the screen. */
const MIN_FRAME = 5;
/** Zooming to a selection shows at least this many hops around it. */
const MIN_SURROUNDINGS = 12;

/** The WebGL drawing and its camera. */
export class TopologyMap {
  readonly #drawing: Drawing = new MultiGraph();
  readonly #renderer: Renderer;
  #arrangement: object | undefined;
  #frameSize = MIN_FRAME;

  constructor(container: HTMLElement, listeners: Listeners) {
    this.#renderer = createRenderer(this.#drawing, container);
    this.#renderer.on('clickNode', ({ node }) => listeners.node(node));
    this.#renderer.on('clickEdge', ({ edge }) => listeners.edge(edge));
    this.#renderer.on('clickStage', () => listeners.background());
    this.#renderer.on('resize', listeners.resize);
  }

  draw(graph: Graph, layout: Layout, emphasis: Emphasis): void {
    if (layout.arrangement !== this.#arrangement) this.#frame(graph, layout);
    const { width, height } = this.#renderer.getDimensions();
    const hopInPixels = Math.sqrt(width * height) / this.#frameSize;
    const appearance = new Appearance(readPalette(), emphasis, Math.min(Math.max(hopInPixels / 5, 1.2), 9));
    const drawing = this.#drawing;
    const nodeIds = new Set(graph.nodes.map(({ id }) => id));
    const edges = new Map(graph.edges.map((edge) => [edge.id, edge]));
    const isGone = (id: string, _: EdgeLook, from: string, to: string): boolean =>
      edges.get(id)?.from !== from || edges.get(id)?.to !== to;
    for (const id of drawing.filterEdges(isGone)) drawing.dropEdge(id);
    for (const id of drawing.filterNodes((id) => !nodeIds.has(id))) drawing.dropNode(id);
    for (const node of graph.nodes) {
      const look = { ...appearance.node(node), x: 0, y: 0, ...layout.positions.get(node.id) };
      if (!drawing.hasNode(node.id) || differs(look, drawing.getNodeAttributes(node.id)))
        drawing.mergeNode(node.id, look);
    }
    for (const edge of graph.edges) {
      if (edge.from === edge.to) continue;
      const look = appearance.edge(edge);
      if (!drawing.hasEdge(edge.id)) drawing.addEdgeWithKey(edge.id, edge.from, edge.to, look);
      else if (differs(look, drawing.getEdgeAttributes(edge.id)))
        drawing.replaceEdgeAttributes(edge.id, look);
    }
  }

  /** Moves the camera to some nodes, unless they are in view and large enough already. */
  reveal(ids: Set<string>): void {
    const points = [...ids]
      .filter((id) => this.#drawing.hasNode(id))
      .map((id) => this.#drawing.getNodeAttributes(id));
    if (points.length === 0) return;
    const renderer = this.#renderer;
    const { width, height } = renderer.getDimensions();
    const onScreen = boundsOf(points.map((point) => renderer.graphToViewport(point)));
    const { ratio: present } = renderer.getCamera();
    const filled = Math.max(
      (onScreen.x[1] - onScreen.x[0]) / width,
      (onScreen.y[1] - onScreen.y[0]) / height,
    );
    const ratio = Math.min(Math.max(present * filled * 1.3, MIN_SURROUNDINGS / this.#frameSize), 1);
    const isInView =
      onScreen.x[0] > 0 && onScreen.x[1] < width && onScreen.y[0] > 0 && onScreen.y[1] < height;
    if (isInView && present < ratio * 2) return;
    const centre = { x: (onScreen.x[0] + onScreen.x[1]) / 2, y: (onScreen.y[0] + onScreen.y[1]) / 2 };
    this.#move({ ...renderer.viewportToFramedGraph(centre), ratio });
  }

  zoom(factor: number): void {
    this.#move({ ratio: this.#renderer.getCamera().ratio / factor });
  }

  /** By fractions of the view. */
  pan(right: number, up: number): void {
    const { x, y, ratio } = this.#renderer.getCamera();
    this.#move({ x: x + right * ratio, y: y + up * ratio });
  }

  fit(): void {
    this.#renderer.setCustomBBox(padded(boundsOf(this.#drawing.mapNodes((_, point) => point)))).refresh();
    this.#move({ x: 0.5, y: 0.5, ratio: 1 });
  }

  destroy(): void {
    this.#renderer.kill();
  }

  /** Fixes the scale for an arrangement. Left to itself, it would change whenever an outermost node came or went. */
  #frame(graph: Graph, layout: Layout): void {
    const bounds = padded(boundsOf(graph.nodes.flatMap(({ id }) => layout.positions.get(id) ?? [])));
    this.#arrangement = layout.arrangement;
    this.#frameSize = Math.sqrt((bounds.x[1] - bounds.x[0]) * (bounds.y[1] - bounds.y[0]));
    this.#renderer.setCustomBBox(bounds);
    this.#renderer.setSetting('minCameraRatio', Math.min(2 / this.#frameSize, 0.3));
    this.#renderer.getCamera().setState({ x: 0.5, y: 0.5, ratio: 1 });
  }

  #move(state: { x?: number; y?: number; ratio?: number }): void {
    const camera = this.#renderer.getCamera();
    if (matchMedia('(prefers-reduced-motion: reduce)').matches) camera.setState(state);
    else camera.animate(state, { duration: 250 });
  }
}

function padded({ x, y }: Bounds): Bounds {
  const widen = ([low, high]: [number, number]): [number, number] => {
    const margin = Math.max(0, MIN_FRAME - (high - low)) / 2;
    return [low - margin, high + margin];
  };
  return { x: widen(x), y: widen(y) };
}

function differs<Look extends object>(wanted: Look, drawn: Look): boolean {
  for (const key in wanted) if (wanted[key] !== drawn[key]) return true;
  return false;
}
