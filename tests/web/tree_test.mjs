import assert from "node:assert/strict";
import { join } from "node:path";
import { test } from "node:test";
import { drawn, echo, markup, pixel, spot } from "./charts.mjs";
import { exadevs, folder, read, root, save, visit } from "./support.mjs";

const presses = ["traffic-light", "--input", join(root, "examples/uncertain-presses.csv")];

/** Events whose intervals overlap, so that many branches meet again. */
function overlapping(count, port) {
  const rows = Array.from({ length: count }, (_, i) => `"[${3 * i},${3 * i + 7})",${port},1\n`);
  return ["--input", save(`${port}${count}.csv`, `time,port,value\n${rows.join("")}`)];
}

function tree(words, name = "tree.html", options = {}) {
  exadevs(["explore", ...words, "--tree", name], options);
  return name;
}

const rows = async (page) =>
  (await page.locator(".labels > div").allTextContents()).map((text) =>
    Number(text.match(/#(\d+)/)[1]),
  );

test("the cursor shows the states that --ask finds", async () => {
  const jobs = save(
    "jobs.csv",
    'time,port,value\n"[1,2]",in,"[1,2]"\n"(1.5,3]",in,3\n"[2,10/3)",in,4\n',
  );
  const nearly = ["7.99999999999999999999", "8.00000000000000000001", "0.99999999999999999999"];
  const times = [...Array.from({ length: 90 }, (_, i) => `${i}/3`), ...nearly];
  const fragile = save(
    "fragile.yaml",
    read(echo).replace("{out: heard}", "{out: text(1 / (floor(now) - 3))}"),
  );
  for (const [words, topics, status = 0] of [
    [presses, ["light", "sign"]],
    [
      ["traffic-light", ...overlapping(5, "button")],
      ["light", "sign"],
    ],
    [
      ["processor", "--input", jobs],
      ["processor", "out"],
    ],
    [[fragile, "--input", save("a.csv", 'time,port,value\n"[1,4]",in,a\n')], ["Echo", "out"], 1],
  ]) {
    const asked = times.flatMap((time) => topics.map((topic) => `--ask=${topic} at ${time}`));
    const { stdout } = exadevs(["explore", ...words, ...asked, "--json", "--tree", "tree.html"], {
      status,
    });
    const expected = JSON.parse(stdout).answers.map(({ question, answer, outcomes }) => [
      question,
      answer,
      outcomes.map(({ outcome }) => outcome).sort(),
    ]);
    await visit("tree.html", async (page) => {
      const shown = await page.getByLabel("Cursor").evaluate(
        (field, times) =>
          times.flatMap((time) => {
            field.value = time;
            field.dispatchEvent(new Event("input"));
            return [...document.querySelectorAll("#states section")].map((section) => [
              `${section.querySelector("strong").textContent} at ${time}`,
              section.querySelector(".muted").textContent.split(" ").at(-1),
              [...section.querySelectorAll(".value")].map((value) => value.textContent).sort(),
            ]);
          }),
        times,
      );
      assert.deepEqual(shown, expected);
    });
  }
});

test("bars, the cursor, collapsing, and witnesses that replay", async () => {
  await visit(tree(presses), async (page) => {
    const colour = async (node, time) =>
      (await pixel(page, await spot(page, `#${node} at`, time))).join();
    const white = "255,255,255,255";
    assert.equal(await colour(7, 13), white);
    assert.notEqual(await colour(7, 12), white);
    assert.equal(await colour(8, 24), await colour(7, 12));

    const [x] = await spot(page, "#0 at", 13);
    await page.mouse.click(x + 2, (await page.locator(".axis").boundingBox()).y + 20);
    assert.equal(await page.getByLabel("Cursor").inputValue(), "13");

    assert.deepEqual(await rows(page), [0, 1, 2, 5, 8, 11, 3, 6, 9, 4, 7, 10, 12]);
    await page.getByLabel("Below #2").click();
    assert.deepEqual(await rows(page), [0, 1, 2, 3, 6, 9, 4, 7, 10, 12]);
    await page.getByText("Collapse all").click();
    assert.deepEqual(await rows(page), [0, 1, 2, 3, 4]);
    await page.getByText("Expand all").click();

    // The second press comes after the sign says walk, with it, or before it.
    for (const [leaf, holds] of [
      [11, (first, second, walk) => walk === first + 5 && second > walk],
      [9, (first, second, walk) => walk === first + 5 && second === walk],
      [12, (first, second, walk) => second < first + 5 && walk === second + 5],
    ]) {
      const [download] = await Promise.all([
        page.waitForEvent("download"),
        page
          .locator(".labels > div", { hasText: `#${leaf} at` })
          .getByText("witness")
          .click(),
      ]);
      const name = download.suggestedFilename();
      await download.saveAs(join(folder, name));
      exadevs(["run", "traffic-light", "--input", name, "--output", "out.csv"]);
      const times = (file) => read(file).split("\n").slice(1, 3).map(Number.parseFloat);
      assert.ok(holds(...times(name), times("out.csv")[0]), read(name));
    }
  });
});

test("the SVG has each node's interval against its axis", async () => {
  const words = ["traffic-light", ...overlapping(3, "button")];
  const { nodes } = JSON.parse(read(tree(words, "tree.json")));
  await visit(tree(words, "tree.svg"), async (page) => {
    const shown = await page.evaluate(() => {
      const tick = [...document.querySelectorAll("text[text-anchor]")].slice(0, 2);
      const [zero, next] = tick.map((one) => Number(one.getAttribute("x")));
      const time = (end) =>
        Math.round(((end.cx.baseVal.value - zero) / (next - zero)) * tick[1].textContent);
      const isOpen = (end) => getComputedStyle(end).fill === "rgb(255, 255, 255)";
      return [...document.querySelectorAll("g[id]")].map((node) => {
        const [a, b] = node.querySelectorAll("circle");
        return [
          node.id,
          b
            ? `${isOpen(a) ? "(" : "["}${time(a)},${time(b)}${isOpen(b) ? ")" : "]"}`
            : `${time(a)}`,
        ];
      });
    });
    assert.ok(nodes.length > 40);
    assert.deepEqual(
      Object.fromEntries(shown),
      Object.fromEntries(nodes.map(({ id, time }) => [`n${id}`, time])),
    );
  });
});

test("markup stays text", async () => {
  const words = [echo, "--input", save("in.csv", `time,port,value\n"[1,2]",in,"${markup}"\n`)];
  await visit(tree(words), async (page) => {
    await page.getByText("#2 at").click();
    const details = await page.innerText("#node");
    assert.ok(
      details.includes(`out: out=${markup}`) && details.includes(`,in,"${markup}"`),
      details,
    );
    assert.equal(await page.innerText("h1"), echo);
    assert.equal(await page.locator("img, b").count(), 0);
  });
  await visit(tree(words, "tree.svg"), async (page) => {
    assert.ok((await page.textContent("#n1")).includes(`in: in=${markup}`));
    assert.equal(await page.locator("parsererror, img, script").count(), 0);
  });
});

test("incomplete and inexact trees say so, and ranks do not change a byte", () => {
  for (const name of ["tree.html", "tree.svg"]) {
    const marks = (text) =>
      [/It is complete and exact/, /Incomplete: /, /Not exact: /].map((one) => one.test(text));
    assert.deepEqual(marks(read(tree(presses, name))), [true, false, false]);
    assert.deepEqual(marks(read(tree([...presses, "--method", "bounds"], name))), [
      false,
      false,
      true,
    ]);
    const words = ["traffic-light", ...overlapping(6, "button"), "--max-nodes", "200"];
    const alone = read(tree(words, name));
    assert.deepEqual(marks(alone), [false, true, false]);
    assert.equal(read(tree(words, name, { ranks: 3 })), alone);
  }
});

test("a tree beyond the limit is cut, and its page draws only the rows in sight", async () => {
  const rowsOfValues = Array.from({ length: 2 }, (_, i) => `${i + 1},in,"[1,230]"\n`).join("");
  const input = save("wide.csv", `time,port,value\n${rowsOfValues}`);
  const { stderr } = exadevs([
    "explore",
    "processor",
    "--input",
    input,
    "--max-nodes",
    "50500",
    "--tree",
    "tree.html",
  ]);
  assert.match(stderr, /tree\.html: Only the first 50000 of 50\d\d\d nodes/);
  await visit("tree.html", async (page) => {
    assert.match(await page.innerText("main"), /Only the first 50000/);
    assert.equal(await page.getByRole("status").innerText(), "50,000 nodes");
    await page.$eval(".rows", (rows) => rows.scrollTo(0, rows.scrollHeight));
    await drawn(page);
    const last = await rows(page);
    assert.ok(last.length < 50 && last.at(-1) === 230, last.join());
  });
});
