import assert from "node:assert/strict";
import { join } from "node:path";
import { test } from "node:test";
import { drawn, echo, markup, pixel, spot, ticks } from "./charts.mjs";
import { exadevs, read, root, save, visit } from "./support.mjs";

const example = (name) => join(root, "examples", name);
const mm1 = example("blocks/mm1.yaml");
const light = [example("traffic-light.yaml"), "--input", example("traffic-light.input.csv")];

function trace(words, options, name = "run.html") {
  exadevs(["run", ...words, "--trace", name], options);
  return name;
}

async function tip(page, lane, time) {
  await page.mouse.move(...(await spot(page, lane, time)));
  return (await page.innerText(".tip")).split("\n");
}

const lanes = (page) => page.locator(".labels .name").allTextContents();

test("every instant lists what the JSON trace has, step by step", async () => {
  const words = [mm1, "--until", "15"];
  const message = ({ port, value }) => `${port}=${value}`;
  const expected = read(trace(words, {}, "run.jsonl"))
    .trim()
    .split("\n")
    .slice(1)
    .map((line) => JSON.parse(line))
    .map(({ time, step, model, event, outputs, inputs, state }) => [
      `Time ${time}`,
      String(step),
      model,
      event,
      outputs.map(message).join(""),
      inputs.map((one) => `${message(one)} from ${one.sender}`).join(""),
      Object.entries(state)
        .map((field) => field.join(": "))
        .join(", "),
    ]);
  assert.ok(expected.length > 80);
  await visit(trace(words), async (page) => {
    const listed = await page.getByText("Later").evaluate((later) => {
      const rows = [];
      for (;;) {
        const time = document.querySelector(".toolbar h2").textContent;
        for (const row of document.querySelectorAll(".instant tbody tr")) {
          const [step, ...cells] = [...row.cells].map((cell) => cell.textContent);
          rows.push([time, step || rows.at(-1)[1], ...cells]);
        }
        if (later.disabled) return rows;
        later.click();
      }
    });
    assert.deepEqual(listed, expected);

    assert.deepEqual(await lanes(page), ["arrivals", "queue", "server", "age", "stay", "input"]);
    await page.getByLabel("Filter models").fill("Q*E, serv");
    assert.deepEqual(await lanes(page), ["queue", "server"]);
    await page.getByLabel("Fields and ports of server").click();
    assert.deepEqual(await lanes(page), ["queue", "server", "start", "finished"]);

    await page.getByLabel("Go to time").fill("0");
    await page.getByText("Steps", { exact: true }).click();
    await drawn(page);
    const steps = new Set(expected.map(([time, step]) => `${time} ${step}`));
    const shown = await page.locator(".axis .step").allTextContents();
    assert.ok(shown.length > 5);
    assert.deepEqual(
      shown,
      [...steps].slice(0, shown.length).map((one) => one.split(" ")[2]),
    );
  });
});

test("states and messages are where the axis says, also after zooming and panning", async () => {
  await visit(trace(light), async (page) => {
    const colour = async (time) =>
      pixel(
        page,
        (await spot(page, "light", time)).map((at, i) => at + 10 * i),
      );
    assert.deepEqual(await colour(15), await colour(45));
    assert.notDeepEqual(await colour(15), await colour(75));
    assert.deepEqual(await tip(page, "light", 15), [
      "light from 10 to 27",
      "state: white, presses: 1",
    ]);
    assert.deepEqual(await tip(page, "(outputs)", 22 / 3), [
      "(outputs) at 22/3",
      "step 0: output",
      "sign=walk from light",
    ]);

    const place = await spot(page, "light", 7);
    await page.mouse.move(...place);
    await page.keyboard.down("Control");
    for (let turn = 0; turn < 6; ++turn) await page.mouse.wheel(0, -100);
    await page.keyboard.up("Control");
    assert.ok((await ticks(page)).at(-1)[0] < 30);
    assert.ok(Math.abs((await spot(page, "light", 7))[0] - place[0]) < 10);
    const [[x, y], [goal]] = [await spot(page, "light", 8), await spot(page, "light", 14)];
    await page.mouse.move(x, y);
    await page.mouse.down();
    await page.mouse.move(goal, y, { steps: 2 });
    await page.mouse.up();
    assert.ok(Math.abs((await spot(page, "light", 8))[0] - goal) < 2);
    assert.deepEqual(await tip(page, "light", 1), ["light from 0 to 2", "state: red, presses: 0"]);
    assert.deepEqual(await tip(page, "light", 7), [
      "light at 7",
      "step 0: internal",
      "sends sign=walk",
      "state: white, presses: 1",
    ]);
    await page.mouse.click(...(await spot(page, "light", 7)));
    assert.equal(await page.innerText(".toolbar h2"), "Time 7");
    await page.getByText("Fit").click();
    assert.ok((await ticks(page)).at(-1)[0] >= 140);
  });
});

test("markup stays text and large integers exact, in a sandboxed frame", async () => {
  const input = save("in.csv", `time,port,value\n1,in,"${markup}"\n`);
  const source = read(trace([echo, "--input", input]));
  await visit(
    save("outer.html", '<iframe sandbox="allow-scripts" width=1000 height=700>'),
    async (page) => {
      await page.$eval("iframe", (frame, source) => frame.setAttribute("srcdoc", source), source);
      const frame = page.frameLocator("iframe");
      await frame.locator("td").first().waitFor();
      assert.deepEqual((await frame.locator(".instant td").allTextContents()).slice(4), [
        `in=${markup} from outside`,
        `state: busy, heard: ${markup}, large: 9007199254740993`,
      ]);
      assert.equal(await frame.locator("h1").textContent(), echo);
      assert.ok((await frame.locator("dd").textContent()).includes(markup));
      assert.equal(await frame.locator("img, b").count(), 0);
    },
  );
});

test("a collector's plots hold what it counted, and a GPSS table its classes", () => {
  const bars = () =>
    [...read("run.html").matchAll(/<title>[^<]*: (\d+)<\/title><\/rect>/g)].map(([, count]) =>
      Number(count),
    );
  const summary = (words) => JSON.parse(exadevs(["run", ...words, "--json", "--digest"]).stdout);
  const results = (...words) => {
    const traced = summary([...words, "--trace", "run.html"]);
    assert.equal(traced.digest, summary(words).digest);
    return traced.results;
  };
  const { stay } = results(mm1, "--until", "300", "--warm-up", "100");
  assert.equal(
    bars().reduce((a, b) => a + b),
    stay.count,
  );
  for (const translation of ["atomic", "blocks"]) {
    const { tables } = results(example("gpss/barber.gps"), "--translate", translation);
    assert.deepEqual(
      bars(),
      Object.values(tables.WAITS.classes).map(({ count }) => count),
    );
  }
});

test("ranks and checkpoints do not change a byte", () => {
  const words = [mm1, "--partition", "round-robin", "--until"];
  const whole = read(trace([...words, "60"]));
  assert.equal(read(trace([...words, "60"], { ranks: 3 })), whole);
  trace([...words, "25", "--checkpoint", "saved"], { ranks: 2 });
  assert.equal(read(trace([...words, "60", "--resume", "saved"])), whole);
});

test("a page that begins at a checkpoint claims no initial state", async () => {
  exadevs(["run", ...light, "--until", "40", "--checkpoint", "untraced"]);
  await visit(trace([...light, "--resume", "untraced"]), async (page) => {
    assert.match(await page.innerText(".banner"), /begins where the run was resumed/);
    assert.ok((await ticks(page))[0][0] >= 40);
    assert.ok(read("run.html").includes('"models":[[0,"light",null,false]]'));
  });
});

test("a run that fails leaves a page that says why", async () => {
  const model = save(
    "fails.yaml",
    read(echo).replace("{out: heard}", "{out: text(1 / (now - 2))}"),
  );
  const input = save("in.csv", "time,port,value\n1,in,a\n");
  const { stderr } = exadevs(["run", model, "--input", input, "--trace", "run.html"], {
    status: 1,
  });
  await visit("run.html", async (page) => {
    const said = (await page.innerText(".banner.bad")).replace("The run failed. ", "");
    assert.ok(said.length > 20 && stderr.includes(said), said);
    assert.equal(await page.innerText(".toolbar h2"), "Time 1");
  });
});

test("a run that is too large is cut at the same event on any number of ranks", () => {
  const words = ["run", "devstone", "type=HI", "width=100", "depth=40", "--trace"];
  const { stderr } = exadevs([...words, "one.html"]);
  exadevs([...words, "two.html"], { ranks: 2 });
  const page = read("one.html");
  assert.ok(page === read("two.html"));
  assert.ok(
    page.includes(stderr.match(/one\.html: (The timeline and its plots stop at time .*)/)[1]),
  );
  const { instants } = JSON.parse(page.match(/id="data">([^<]*)/)[1]);
  const events = instants.flatMap(([, , events]) => events);
  const count = events.reduce(
    (sum, [, , , , sent, received]) => sum + 1 + sent.length + received.length,
    0,
  );
  assert.ok(count > 499_990 && count <= 500_000, `${count} events`);
});
