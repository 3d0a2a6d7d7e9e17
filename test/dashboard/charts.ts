/** A chart's frame, by what it says of itself. */
export const chart = (scope, name) => scope.getByRole("img", { name });

/** The page's pixel at these shares of a chart's frame, from its lower left. */
export async function pixelAt(frame, [across, up]) {
  await frame.scrollIntoViewIfNeeded();
  const { x, y, width, height } = await frame.boundingBox();
  return { x: x + across * width, y: y + (1 - up) * height };
}

/** Each label along the chart's two axes, with the pixel at its middle. */
export async function ticksOf(frame) {
  await frame.scrollIntoViewIfNeeded();
  return frame.evaluate((element) =>
    ["across", "up"].map((way) =>
      [...element.closest(".chart").querySelectorAll(`.ticks.${way} span`)].map((label) => {
        const { x, y, width, height } = label.getBoundingClientRect();
        return { text: label.textContent, pixel: way === "up" ? y + height / 2 : x + width / 2 };
      }),
    ),
  );
}

/** The pixel of a place, found as a person would: from the labels on linear axes, or by name. */
export async function pixelOf(frame, place) {
  const [x, y] = (await ticksOf(frame)).map((ticks, k) => {
    if (typeof place[k] === "string") return ticks.find(({ text }) => text === place[k]).pixel;
    const [first, last] = [ticks[0], ticks.at(-1)];
    const share = (place[k] - first.text) / (last.text - first.text);
    return first.pixel + share * (last.pixel - first.pixel);
  });
  return { x, y };
}

/** The classes of all that is painted at a place, and the colour of the map there. */
export async function paintAt(frame, place) {
  return frame.evaluate(
    (element, { x, y }) => {
      const hits = element.ownerDocument.elementsFromPoint(x, y);
      return {
        kinds: hits.flatMap((hit) => [...(hit.closest(".region") ?? hit).classList]),
        colour: hits.find((hit) => hit.matches(".cells"))?.getAttribute("fill"),
      };
    },
    await pixelOf(frame, place),
  );
}

export const kindsAt = async (frame, place) => (await paintAt(frame, place)).kinds;

/** The tooltip that pointing at a place brings up. */
export async function tipAt(frame, place) {
  const { x, y } = await pixelOf(frame, place);
  await frame.page().mouse.move(x, y);
  return (await frame.page().getByRole("tooltip").textContent()).replaceAll("\u00a0", " ");
}

export async function drag(frame, from, to) {
  const [start, end] = [await pixelOf(frame, from), await pixelOf(frame, to)];
  const { mouse } = frame.page();
  await mouse.move(start.x, start.y);
  await mouse.down();
  await mouse.move(end.x, end.y, { steps: 2 });
  await mouse.up();
}

export const numbersIn = (text) => text.match(/-?\d+(\.\d+)?(e-?\d+)?/g).map(Number);
