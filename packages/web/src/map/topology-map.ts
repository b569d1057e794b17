import type { Graph } from '@bgpls/api';
import { MultiGraph } from 'graphology';
import { type Bounds, boundsOf } from '../layout/geometry.ts';
import type { Layout } from '../layout/layout.ts';
import type { Point } from '../layout/network.ts';
import { Appearance, type EdgeLook } from './appearance.ts';
import type { Emphasis } from './emphasis.ts';
import { Labels } from './labels.ts';
import { readPalette } from './palette.ts';
import { createRenderer, type Drawing, type Renderer } from './renderer.ts';

interface Listeners {
  node(id: string): void;
  edge(id: string): void;
  background(): void;
  resize(): void;
}

/** Where the camera is. It means something only in the arrangement in which it was taken. */
export interface Viewpoint {
  arrangement: object | undefined;
  centre: Point;
  /** How many hops the view spans. */
  span: number;
}

/** The frame is at least this many hops wide and high, so that two routers do not fill the screen. */
const MIN_FRAME = 3.5;
/** Zooming to a selection shows at least this many hops around it. */
const MIN_SURROUNDINGS = 12;
/** A node this many pixels from the edge of the map, or fewer, may lie under the legend. */
const EDGE_MARGIN = 36;

/** The WebGL drawing and its camera. */
export class TopologyMap {
  readonly #drawing: Drawing = new MultiGraph();
  readonly #renderer: Renderer;
  #arrangement: object | undefined;
  readonly #resizes: ResizeObserver;
  #bounds = padded(boundsOf([]));

  constructor(container: HTMLElement, controls: () => Element[], listeners: Listeners) {
    this.#renderer = createRenderer(this.#drawing, container);
    let clicked: string | undefined;
    const clickNode = (node: string): void => {
      clicked = node;
      listeners.node(node);
    };
    this.#renderer.on('clickNode', ({ node }) => clickNode(node));
    // The renderer takes any two quick clicks for a double one, however far apart.
    this.#renderer.on('doubleClickNode', (event) => {
      if (event.node === clicked) return;
      event.preventSigmaDefault();
      clickNode(event.node);
    });
    this.#renderer.on('clickEdge', ({ edge }) => listeners.edge(this.#drawing.getEdgeAttribute(edge, 'id')));
    this.#renderer.on('clickStage', () => listeners.background());
    this.#renderer.on('resize', listeners.resize);
    new Labels(this.#renderer, controls);
    // The renderer watches only the window, and a banner or a scroll bar changes the map's size too.
    this.#resizes = new ResizeObserver(() => this.#renderer.scheduleRender());
    this.#resizes.observe(container);
  }

  draw(graph: Graph, layout: Layout, emphasis: Emphasis): void {
    if (layout.arrangement !== this.#arrangement) this.#frame(graph, layout);
    const { width, height } = this.#renderer.getDimensions();
    const { x, y } = this.#bounds;
    const padding = 2 * this.#renderer.getSetting('stagePadding');
    const hopInPixels = Math.min((width - padding) / (x[1] - x[0]), (height - padding) / (y[1] - y[0]));
    const appearance = new Appearance(readPalette(), emphasis, Math.min(Math.max(hopInPixels / 5, 1.2), 9));
    const drawing = this.#drawing;
    const nodeIds = new Set(graph.nodes.map(({ id }) => id));
    const lines = new Map(
      [...graph.edges, ...(emphasis.sketch?.newEdges ?? [])]
        .filter(({ from, to }) => from !== to)
        .flatMap((edge) =>
          appearance.lines(edge).map((look, index) => [`${index} ${edge.id}`, { edge, look }]),
        ),
    );
    const isGone = (key: string, _: EdgeLook, from: string, to: string): boolean =>
      lines.get(key)?.edge.from !== from || lines.get(key)?.edge.to !== to;
    for (const id of drawing.filterEdges(isGone)) drawing.dropEdge(id);
    for (const id of drawing.filterNodes((id) => !nodeIds.has(id))) drawing.dropNode(id);
    for (const node of graph.nodes) {
      const look = {
        ...appearance.node(node),
        x: 0,
        y: 0,
        ...layout.positions.get(node.id),
      };
      if (!drawing.hasNode(node.id) || differs(look, drawing.getNodeAttributes(node.id)))
        drawing.mergeNode(node.id, look);
    }
    for (const [key, { edge, look }] of lines) {
      if (!drawing.hasEdge(key)) drawing.addEdgeWithKey(key, edge.from, edge.to, look);
      else if (differs(look, drawing.getEdgeAttributes(key))) drawing.replaceEdgeAttributes(key, look);
    }
  }

  /** Moves the camera to some nodes, unless they are in view and large enough already. */
  reveal(ids: Set<string>): void {
    const points = [...ids]
      .filter((id) => this.#drawing.hasNode(id))
      .map((id) => this.#framed(this.#drawing.getNodeAttributes(id)));
    if (points.length === 0) return;
    const renderer = this.#renderer;
    const { width, height } = renderer.getDimensions();
    // The renderer's own conversion holds only once it has drawn the present frame.
    const cameraState = renderer.getCamera().getState();
    const { x, y } = boundsOf(points);
    const topLeft = renderer.framedGraphToViewport({ x: x[0], y: y[1] }, { cameraState });
    const bottomRight = renderer.framedGraphToViewport({ x: x[1], y: y[0] }, { cameraState });
    const filled = Math.max((bottomRight.x - topLeft.x) / width, (bottomRight.y - topLeft.y) / height);
    const ratio = Math.min(Math.max(cameraState.ratio * filled * 1.3, MIN_SURROUNDINGS / this.#frameSize), 1);
    const isInView =
      Math.min(topLeft.x, topLeft.y, width - bottomRight.x, height - bottomRight.y) > EDGE_MARGIN;
    if (isInView && cameraState.ratio < ratio * 2) return;
    this.#move({ x: (x[0] + x[1]) / 2, y: (y[0] + y[1]) / 2, ratio });
  }

  get viewpoint(): Viewpoint {
    const { x, y, ratio } = this.#renderer.getCamera();
    const { centre, side } = squareAround(this.#bounds);
    return {
      arrangement: this.#arrangement,
      centre: { x: centre.x + (x - 0.5) * side, y: centre.y + (y - 0.5) * side },
      span: ratio * side,
    };
  }

  /** False if the nodes have been arranged anew since. */
  returnTo({ arrangement, centre, span }: Viewpoint): boolean {
    if (arrangement !== this.#arrangement) return false;
    this.#move({ ...this.#framed(centre), ratio: span / squareAround(this.#bounds).side });
    return true;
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
    this.#setBounds(this.#drawing.mapNodes((_, point) => point));
    this.#move({ x: 0.5, y: 0.5, ratio: 1 });
  }

  destroy(): void {
    this.#resizes.disconnect();
    this.#renderer.kill();
  }

  /** Fixes the scale for an arrangement. Left to itself, it would change whenever an outermost node came or went. */
  #frame(graph: Graph, layout: Layout): void {
    this.#arrangement = layout.arrangement;
    this.#setBounds(graph.nodes.flatMap(({ id }) => layout.positions.get(id) ?? []));
    this.#renderer.getCamera().cancelAnimation().setState({ x: 0.5, y: 0.5, ratio: 1 });
  }

  #setBounds(points: Point[]): void {
    this.#bounds = padded(boundsOf(points));
    this.#renderer.setCustomBBox(this.#bounds);
    this.#renderer.setSetting('minCameraRatio', Math.min(2 / this.#frameSize, 0.3));
    this.#renderer.scheduleRefresh();
  }

  get #frameSize(): number {
    const { x, y } = this.#bounds;
    return Math.sqrt((x[1] - x[0]) * (y[1] - y[0]));
  }

  /** In the camera's terms, where the square around the frame goes from 0 to 1. */
  #framed({ x, y }: Point): Point {
    const { centre, side } = squareAround(this.#bounds);
    return { x: 0.5 + (x - centre.x) / side, y: 0.5 + (y - centre.y) / side };
  }

  #move(state: { x?: number; y?: number; ratio?: number }): void {
    const camera = this.#renderer.getCamera();
    if (matchMedia('(prefers-reduced-motion: reduce)').matches) camera.setState(state);
    else camera.animate(state, { duration: 250 });
  }
}

function squareAround({ x, y }: Bounds): { centre: Point; side: number } {
  return { centre: { x: (x[0] + x[1]) / 2, y: (y[0] + y[1]) / 2 }, side: Math.max(x[1] - x[0], y[1] - y[0]) };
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
