import type { Point } from '../layout/network.ts';
import { LabelRank, type NodeLook } from './appearance.ts';
import { type Box, type Disc, LABEL_HEIGHT, placeLabels } from './label-placement.ts';
import type { Renderer } from './renderer.ts';

/** Nodes smaller than this on the screen are too many to name, unless they are brought forward. */
const MIN_RADIUS = 2.5;
const RING_WIDTH = 6;
const PADDING = 2;

interface Shown extends Disc {
  look: NodeLook;
  rank: number;
}

/** Writes the nodes' names over the drawing. The renderer's own labels take no account of each other's width. */
export class Labels {
  readonly #renderer: Renderer;
  readonly #canvas = document.createElement('canvas');
  readonly #controls: () => Element[];
  readonly #widths = new Map<string, number>();
  #hovered: string | undefined;

  /** `controls` gives what lies over the map. */
  constructor(renderer: Renderer, controls: () => Element[]) {
    this.#renderer = renderer;
    this.#controls = controls;
    this.#canvas.className = 'labels';
    renderer.getContainer().append(this.#canvas);
    renderer.on('afterRender', () => this.#draw());
    renderer.on('enterNode', ({ node }) => this.#hover(node));
    renderer.on('leaveNode', () => this.#hover(undefined));
  }

  #hover(id: string | undefined): void {
    this.#hovered = id;
    this.#draw();
  }

  #draw(): void {
    const { width, height } = this.#renderer.getDimensions();
    this.#canvas.width = width * devicePixelRatio;
    this.#canvas.height = height * devicePixelRatio;
    const context = this.#canvas.getContext('2d');
    if (!context) return;
    context.scale(devicePixelRatio, devicePixelRatio);
    context.font = `500 12px ${getComputedStyle(this.#canvas).fontFamily}`;
    context.textBaseline = 'middle';
    const shown = this.#nodesInView(width, height);
    const named = shown
      .filter(({ rank }) => rank < LabelRank.none)
      .sort((a, b) => a.rank - b.rank)
      .map((node) => ({
        ...node,
        labelWidth: this.#widthOf(node.look.label, context),
        isImportant: node.rank < LabelRank.ordinary,
        lineEnds: node.rank < LabelRank.ordinary ? this.#emphasizedNeighbors(node.look.id) : [],
      }));
    const places = placeLabels(named, { width, height, discs: shown, controls: this.#controlBoxes() });
    for (const [{ look }, box] of places) write(context, look, look.labelColor, box);
    // Last and on top, so that pointing at a node moves no other name.
    const hovered = shown.find(({ look }) => look.id === this.#hovered);
    if (!hovered) return;
    const labelWidth = this.#widthOf(hovered.look.label, context);
    const box = [...places].find(([{ look }]) => look === hovered.look)?.[1] ?? {
      x: Math.max(0, Math.min(hovered.x - labelWidth / 2, width - labelWidth)),
      y: hovered.y + hovered.radius + RING_WIDTH,
      width: labelWidth,
      height: LABEL_HEIGHT,
    };
    write(context, hovered.look, hovered.look.ringColor, box);
  }

  #nodesInView(width: number, height: number): Shown[] {
    const renderer = this.#renderer;
    const scale = renderer.scaleSize(1);
    const shown: Shown[] = [];
    renderer.getGraph().forEachNode((id, look) => {
      const radius = look.size * scale;
      if (radius < MIN_RADIUS && look.labelRank >= LabelRank.ordinary && id !== this.#hovered) return;
      const { x, y } = renderer.graphToViewport(look);
      if (x < 0 || y < 0 || x > width || y > height) return;
      shown.push({ x, y, radius: radius + (look.isMarked ? RING_WIDTH : 0), look, rank: look.labelRank });
    });
    return shown;
  }

  #emphasizedNeighbors(id: string): Point[] {
    const drawing = this.#renderer.getGraph();
    return drawing
      .filterEdges(id, (_, { depth }) => depth === 'topEdges')
      .map((edge) => this.#renderer.graphToViewport(drawing.getNodeAttributes(drawing.opposite(id, edge))));
  }

  #widthOf(text: string, context: CanvasRenderingContext2D): number {
    const width = this.#widths.get(text) ?? context.measureText(text).width + 2 * PADDING;
    this.#widths.set(text, width);
    return width;
  }

  #controlBoxes(): Box[] {
    const origin = this.#canvas.getBoundingClientRect();
    return this.#controls().map((control) => {
      const { x, y, width, height } = control.getBoundingClientRect();
      return { x: x - origin.x, y: y - origin.y, width, height };
    });
  }
}

function write(context: CanvasRenderingContext2D, look: NodeLook, colour: string, box: Box): void {
  context.fillStyle = `${look.canvasColor}d9`;
  context.beginPath();
  context.roundRect(box.x, box.y + 1, box.width, box.height - 2, 3);
  context.fill();
  context.fillStyle = colour;
  context.fillText(look.label, Math.round(box.x + PADDING), Math.round(box.y + box.height / 2 + 0.5));
}
