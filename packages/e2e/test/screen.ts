// Reads the map from a screenshot, as a user sees it. Nothing here asks the page's own code.
import { eventually } from '@bgpls/testkit';
import { expect } from 'vitest';

const LEGEND_HEIGHT = 40;
const TOOLS_WIDTH = 52;

/** Where the map, as it is on the screen, has each of some colours of the style sheet. */
export function pixelsOf(page, ...colours) {
  // The renderer dithers.
  return pixelsNear(page, colours, 2);
}

async function pixelsNear(page, colours, tolerance) {
  const box = await page.getByRole('application').boundingBox();
  const clip = {
    ...box,
    x: box.x + TOOLS_WIDTH,
    width: box.width - TOOLS_WIDTH,
    height: box.height - LEGEND_HEIGHT,
  };
  const png = await page.screenshot({ clip });
  const packed = await page.evaluate(
    async ({ base64, colours, tolerance }) => {
      const image = await createImageBitmap(
        new Blob([Uint8Array.from(atob(base64), (it) => it.charCodeAt(0))]),
      );
      const canvas = new OffscreenCanvas(image.width, image.height).getContext('2d');
      canvas.drawImage(image, 0, 0);
      const { data } = canvas.getImageData(0, 0, image.width, image.height);
      const found = colours.map((name) => {
        const hex = getComputedStyle(document.body).getPropertyValue(name).match(/\w\w/g) ?? [];
        const wanted = hex.map((digits) => Number.parseInt(digits, 16));
        const places = [];
        for (let at = 0; wanted.length > 0 && at < data.length / 4; at++) {
          if (wanted.some((value, channel) => Math.abs(data[at * 4 + channel] - value) > tolerance)) continue;
          places.push([at % image.width, Math.floor(at / image.width)]);
        }
        return places;
      });
      // As text, since the driver is slow with long arrays.
      return JSON.stringify(found);
    },
    { base64: png.toString('base64'), colours, tolerance },
  );
  return JSON.parse(packed).map((places) => places.map(([x, y]) => [clip.x + x, clip.y + y]));
}

/** The boxes of the groups of pixels that lie within `across` columns and `down` rows of each other. */
function blotsOf(pixels, across, down) {
  const left = new Set(pixels.map(String));
  const blots = [];
  for (const start of pixels) {
    if (!left.delete(String(start))) continue;
    const members = [start];
    for (const [x, y] of members) {
      for (let column = x - across; column <= x + across; column++) {
        for (let row = y - down; row <= y + down; row++)
          if (left.delete(`${column},${row}`)) members.push([column, row]);
      }
    }
    blots.push({ ...boxOf(members), pixels: members.length });
  }
  return blots;
}

function boxOf(pixels) {
  const [xs, ys] = [0, 1].map((axis) => pixels.map((pixel) => pixel[axis]).sort((a, b) => a - b));
  const [width, height] = [xs.at(-1) - xs[0] + 1, ys.at(-1) - ys[0] + 1];
  return { x: xs[0] + width / 2, y: ys[0] + height / 2, width, height };
}

/** The patches of the text's colour: names, and the rings around what is selected. */
export async function inkOf(page) {
  const [ink] = await pixelsNear(page, ['--text'], 90);
  return blotsOf(ink, 4, 1).filter(({ pixels }) => pixels > 20);
}

/** The rings around selected routers. */
export async function ringsOf(page) {
  const [ink] = await pixelsNear(page, ['--text'], 90);
  return blotsOf(ink, 1, 1).filter(({ width, height }) => height > 15 && Math.abs(width - height) < 4);
}

/** The pixels of a colour, once there are some and they have stopped moving. */
export async function settledPixels(page, colour) {
  let pixels;
  await eventually(async () => {
    const before = pixels;
    [pixels] = await pixelsOf(page, colour);
    expect(pixels.length).toBeGreaterThan(100);
    expect(String(pixels) === String(before)).toBe(true);
  });
  return pixels;
}

/** The share of the pixels of one picture that the other has too. */
export function likeness(pixels, others) {
  const places = new Set(others.map(String));
  return pixels.filter((pixel) => places.has(String(pixel))).length / pixels.length;
}
