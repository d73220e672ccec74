// What the timeline's and the tree's tests share.
import { save } from "./support.mjs";

/** Would run, or end an element, if a page took it for markup. */
export const markup = `</script><img src=x onerror=alert(1)><!--<script>]]>&amp;'`;

/** A model that keeps a text for a second and sends it back, in a file with markup in its name. */
export const echo = save(
  "<b>&amp;.yaml",
  `exadevs: 1
main: Echo
types:
  Echo:
    inputs: {in: text}
    outputs: {out: text}
    variables: {heard: "''", large: 9007199254740993}
    initial: idle
    states:
      idle: {external: {port: in, do: {heard: value}, to: busy}}
      busy: {lasts: 1, internal: {send: {out: heard}, to: idle}}
    report: [heard]
`,
);

export const drawn = (page) =>
  page.evaluate(
    () => new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done))),
  );

/** The values on the axis, with their places in the window. */
export async function ticks(page) {
  await drawn(page);
  return page.$$eval(".axis .tick", (all) =>
    all.map((tick) => {
      const { left, right } = tick.getBoundingClientRect();
      return [Number(tick.textContent), (left + right) / 2];
    }),
  );
}

/** Where a reader would look for a time in the row that has this label. */
export async function spot(page, label, time) {
  const all = await ticks(page);
  const [[first, left], [last, right]] = [all[0], all.at(-1)];
  const { y, height } = await page
    .locator(".labels > div", { hasText: label })
    .first()
    .boundingBox();
  return [left + ((time - first) / (last - first)) * (right - left), y + height / 2];
}

/** Red, green, blue and opacity of the canvas at a place in the window. */
export const pixel = (page, [x, y]) =>
  page.$eval(
    "canvas",
    (canvas, [x, y]) => {
      const { left, top } = canvas.getBoundingClientRect();
      return [...canvas.getContext("2d").getImageData(x - left, y - top, 1, 1).data];
    },
    [x, y],
  );
