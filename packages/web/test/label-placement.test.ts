import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { placeLabels } from '../src/map/label-placement.ts';

const SCENE = { width: 400, height: 300, controls: [{ x: 0, y: 0, width: 50, height: 150 }] };

const sharedArea = (a, b) =>
  Math.max(0, Math.min(a.x + a.width, b.x + b.width) - Math.max(a.x, b.x)) *
  Math.max(0, Math.min(a.y + a.height, b.y + b.height) - Math.max(a.y, b.y));

test('labels stay in view, and cover neither each other nor a control', () => {
  const node = fc.record({
    x: fc.nat(400),
    y: fc.nat(300),
    radius: fc.integer({ min: 2, max: 12 }),
    labelWidth: fc.integer({ min: 10, max: 220 }),
    isImportant: fc.boolean(),
    lineEnds: fc.array(fc.record({ x: fc.nat(400), y: fc.nat(300) }), { maxLength: 3 }),
  });
  fc.assert(
    fc.property(fc.array(node, { maxLength: 60, size: 'max' }), (others) => {
      const first = { x: 200, y: 150, radius: 5, labelWidth: 80, isImportant: true, lineEnds: [] };
      const nodes = [first, ...others];
      const placed = placeLabels(nodes, { ...SCENE, discs: nodes });
      expect(placed.has(first)).toBe(true);
      const boxes = [...placed.values()];
      for (const [index, box] of boxes.entries()) {
        expect(sharedArea(box, { x: 0, y: 0, ...SCENE })).toBe(box.width * box.height);
        expect([...SCENE.controls, ...boxes.slice(index + 1)].filter((it) => sharedArea(box, it))).toEqual(
          [],
        );
      }
    }),
    { seed: 14, numRuns: 100 },
  );
});
