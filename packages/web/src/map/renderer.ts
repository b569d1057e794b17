import type { MultiGraph } from 'graphology';
import Sigma from 'sigma';
import {
  layerDashed,
  layerFill,
  layerPlain,
  pathCurved,
  pathLine,
  sdfCircle,
  sdfSquare,
  sdfTriangle,
} from 'sigma/rendering';
import type { Point } from '../layout/network.ts';
import type { EdgeLook, NodeLook } from './appearance.ts';

export type Drawing = MultiGraph<NodeLook & Point, EdgeLook>;
export type Renderer = Sigma<NodeLook & Point, EdgeLook>;

/** Throws where there is no WebGL 2. */
export function createRenderer(drawing: Drawing, container: HTMLElement): Renderer {
  return new Sigma(drawing, container, {
    primitives: {
      nodes: {
        shapes: [sdfCircle(), sdfSquare(), sdfTriangle()],
        layers: [layerFill()],
      },
      edges: {
        paths: [pathLine(), pathCurved({ segments: 6 })],
        variables: { gap: { type: 'number', default: 0 }, gapColor: { type: 'color', default: '#ffffff' } },
        // A dashed edge is a plain one with gaps painted over it.
        layers: [
          layerPlain(),
          layerDashed({
            dashSize: { attribute: 'gap', mode: 'relative' },
            dashColor: { attribute: 'gapColor' },
            gapSize: { value: 2.5, mode: 'relative' },
          }),
        ],
      },
    },
    styles: {
      nodes: {
        x: { attribute: 'x' },
        y: { attribute: 'y' },
        size: { attribute: 'size' },
        shape: { attribute: 'shape' },
        color: { attribute: 'color' },
        cursor: 'pointer',
        depth: (node, { isHovered }) => (isHovered ? 'topNodes' : node.depth),
        backdropVisibility: (node, { isHovered }) => (isHovered || node.isMarked ? 'visible' : 'hidden'),
        backdropArea: 'node',
        backdropColor: { attribute: 'canvasColor' },
        backdropBorderColor: { attribute: 'ringColor' },
        backdropBorderWidth: 2,
        backdropPadding: 4,
        backdropShadowBlur: 0,
      },
      edges: {
        path: 'line',
        parallelPath: 'curved',
        parallelSpread: 0.17,
        size: { attribute: 'size' },
        color: { attribute: 'color' },
        gap: { attribute: 'gap' },
        gapColor: { attribute: 'gapColor' },
        depth: { attribute: 'depth' },
        cursor: 'pointer',
      },
    },
    settings: {
      itemSizesReference: 'screen',
      zoomToSizeRatioFunction: (ratio) => ratio ** 0.55,
      enableEdgeEvents: true,
      enableCameraRotation: false,
      allowInvalidContainer: true,
      minEdgeThickness: 1.3,
      renderLabels: false,
      stagePadding: 56,
      maxCameraRatio: 3,
    },
  });
}
