// The editor, used as a person uses it.
import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { cpSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { exadevs, folder, program, read, root, save, visit } from "./support.mjs";

cpSync(join(root, "examples"), folder, { recursive: true });
const expected = read("traffic-light.expected.csv");

function outputsOf(file, ...words) {
  exadevs(["run", file, "--output", "out.csv", ...words]);
  return read("out.csv");
}

class User {
  constructor(page) {
    this.page = page;
  }
  // Plain selectors and the mouse are several times quicker than roles and locator.click().
  control = (label) => this.page.locator(`[aria-label="${label}"]`);
  button = (text) => this.page.locator(`button:text-is("${text}")`);
  shape = (id) => this.page.locator(`.canvas [data-id="${id}"]`);
  dot = (id, handle) => this.shape(id).locator(`[data-handleid="${handle}"]`);
  checked = () => this.page.locator(".problems[aria-busy=false] h3").textContent();

  async centre(target) {
    const { x, y, width, height } = await target.boundingBox();
    return [x + width / 2, y + height / 2];
  }
  async spot(across, down) {
    const { x, y, width, height } = await this.page.locator(".canvas").boundingBox();
    return [x + across * width, y + down * height];
  }
  async click(target, clickCount = 1) {
    await this.page.mouse.click(...(await this.centre(target)), { clickCount });
  }
  async drag(source, to) {
    const { mouse } = this.page;
    const [x, y] = await this.centre(source);
    await mouse.move(x, y);
    await mouse.down();
    await mouse.move(x + 8, y + 8);
    await mouse.move(...(Array.isArray(to) ? to : await this.centre(to)), { steps: 2 });
    await mouse.up();
  }
  async place(tool, across, down, fields = {}) {
    await this.drag(this.button(tool), await this.spot(across, down));
    await this.fill(fields);
  }
  async fill(fields) {
    for (const [label, text] of Object.entries(fields)) {
      await this.control(label).fill(text);
      await this.page.keyboard.press("Enter");
    }
  }
  async add(noun, fields) {
    await this.click(this.control(`Add ${noun}`));
    await this.fill(fields);
  }
  async save() {
    await this.page.keyboard.press("Control+s");
    await this.page.locator('output:text-is("Saved")').waitFor();
  }
}

async function edit(file, use) {
  const server = spawn(program, ["edit", file, "--no-browser"], { cwd: folder });
  try {
    const [address] = await once(server.stdout, "data");
    const work = async (page) => {
      const user = new User(page);
      await user.checked();
      await use(user, page);
    };
    await visit(String(address).trim(), work, { viewport: { width: 1400, height: 900 } });
  } finally {
    server.kill();
  }
}

test("the traffic light is built from nothing by clicks and drags, saved and run", async () => {
  await edit("new.yaml", async (user, page) => {
    await user.fill({ Name: "Crossing", Until: "150" });
    await user.place("New atomic model", 0.45, 0.4, { Name: "light" });
    await user.click(user.shape("component:light"), 2);
    await page.locator('nav button:text-is("light: Atomic")').waitFor();
    await user.fill({ Name: "Light" });
    await user.add("input", { "input 1": "button", "input 1 domain": "integer" });
    await user.add("output", { "output 1": "sign", "output 1 domain": "[walk, wait]" });
    await user.add("parameter", { "parameter 1": "walk", "parameter 1 default": "15" });
    await user.add("variable", { "variable 1": "presses" });

    await user.place("Finite state", 0.2, 0.7, { Name: "red", Lasts: "45" });
    await user.place("Finite state", 0.52, 0.7, { Name: "orange", Lasts: "5" });
    await user.place("Finite state", 0.85, 0.7, { Name: "white", Lasts: "walk" });
    await user.drag(user.dot("state:red", "internal"), user.shape("state:orange"));
    await user.drag(user.dot("state:red", "external"), user.shape("state:orange"));
    await user.add("action", { "action 1 value": "presses + 1" });
    await user.drag(user.dot("state:orange", "internal"), user.shape("state:white"));
    await user.add("message", { "message 1 value": "'walk'" });
    await user.drag(user.dot("state:white", "internal"), user.shape("state:red"));
    await user.add("message", { "message 1 value": "'wait'" });

    await user.click(user.control("Breadcrumbs").locator("button").first());
    await user.place("Input port", 0.12, 0.8, { Name: "button", Domain: "integer" });
    await user.place("Output port", 0.85, 0.8, { Name: "sign", Domain: "text" });
    await user.drag(user.dot("inputs:button", "button"), user.dot("component:light", "button"));
    await user.drag(user.dot("component:light", "sign"), user.dot("outputs:sign", "sign"));
    await user.fill({ Delay: "1/3" });
    await user.click(user.shape("component:light").locator(".title"));
    await user.fill({ walk: "20" });
    assert.equal(await user.checked(), "0 errors, 0 warnings");
    await user.save();

    await user.click(user.button("Results"));
    await user.control("Input events").fill(read("traffic-light.input.csv"));
    await user.click(user.button("Run"));
    assert.equal(await user.control("Outputs").locator("pre").textContent(), expected);
    await page.frameLocator("iframe").getByText("light", { exact: true }).first().waitFor();
  });
  assert.equal(outputsOf("new.yaml", "--input", "traffic-light.input.csv"), expected);
  assert.match(read("new.yaml"), /\n {4}couplings:\n {6}- button -> light.button\n/);
});

test("an edit changes only its own text, can be undone, and overwrites nobody's", async () => {
  const original = `${read("gpt.yaml")}notes: {kept: [as, it, is]}   # odd\n`;
  await edit(save("own.yaml", original), async (user, page) => {
    await user.click(user.shape("component:processor").locator(".title"));
    await user.fill({ Name: "worker" });
    await user.save();
    const renamed = original.replace(/processor(?=[.:,])/g, "worker");
    assert.equal(read("own.yaml"), renamed);

    await user.click(user.shape("component:worker").locator(".title"));
    await page.keyboard.press("Delete");
    await user.save();
    assert.equal(read("own.yaml"), renamed.replace("[worker, ", "[").replace(/.*worker.*\n/g, ""));
    for (const key of ["z", "z", "z", "y"]) await page.keyboard.press(`Control+${key}`);
    await user.save();
    assert.equal(read("own.yaml"), renamed);

    await user.drag(user.shape("component:worker").locator(".title"), await user.spot(0.5, 0.1));
    await user.save();
    assert.ok(read("own.yaml").startsWith(`${renamed}layout:\n  Experiment:`));
    await user.click(user.button("Arrange"));
    await user.save();
    assert.equal(read("own.yaml"), renamed);

    save("own.yaml", read("ring.yaml"));
    await page.keyboard.press("Control+s");
    await page.getByText("has changed on disk").waitFor();
    assert.equal(read("own.yaml"), read("ring.yaml"));
    await user.click(user.button("Load the file on disk"));
    await user.shape("component:node").waitFor();
  });
});

test("errors show on their element, and markup stays text", async () => {
  const markup = "</script><img src=x onerror=alert(1)>\"'&";
  await edit(save("<b>.json", read("oven.json")), async (user, page) => {
    await user.click(user.shape("state:pausing"));
    await user.fill({ Lasts: "lefft" });
    assert.equal(await user.checked(), "1 error, 0 warnings");
    assert.match(await user.shape("state:pausing").textContent(), /Did you mean 'left'/);
    assert.equal(await user.control("Lasts").getAttribute("aria-invalid"), "true");
    await user.fill({ Lasts: "0", Name: markup });
    const state = `state:${encodeURIComponent(markup)}`;
    assert.equal(await user.shape(state).locator("b").textContent(), markup);

    await user.drag(user.dot(state, "confluent"), user.shape("state:off"));
    await user.fill({ Condition: "valeu > 1" });
    await user.checked();
    assert.match(await page.locator("[data-wire^=confluent0] .callout").textContent(), /'valeu'/);
    await user.fill({ Condition: "value > 1" });
    await user.click(user.button("Fit"));
    await user.drag(user.shape("state:paused"), user.shape("state:cooking"));
    await user.save();
    const { states } = JSON.parse(read("<b>.json")).types.Oven;
    assert.deepEqual(states[markup].confluent, { port: "start", if: "value > 1", to: "off" });
    assert.deepEqual(Object.keys(states.cooking.states), ["timed", "extended", "paused"]);
    assert.equal(states.cooking.external[0].to, markup);

    await user.click(user.button("Text"));
    await user.control("The file's text").fill('{"exadevs": 1,\n "types": [}');
    await user.checked();
    assert.match(await user.control("Problems").textContent(), /line 2 bad YAML or JSON/);
    assert.equal(await page.locator("img").count(), 0);
  });
});

test("blocks and arrays, in a file that is XML", async () => {
  await edit("new.xml", async (user) => {
    await user.control("Find a block").fill("ConstantGenerator");
    await user.place("ConstantGenerator", 0.15, 0.3, {
      Name: "g",
      "Array size": "2",
      value: "index",
      limit: "1",
    });
    await user.control("Find a block").fill("Adder");
    await user.place("Adder", 0.55, 0.3, { inputs: "3" });
    await user.dot("component:adder", "input-3").waitFor();
    await user.place("Output port", 0.55, 0.7);
    await user.drag(user.dot("component:g", "output"), user.dot("outputs:out", "out"));
    await user.fill({ "From elements": "index", Delay: "index + 1" });
    await user.save();
  });
  assert.match(
    read("new.xml"),
    /<coupling from="g\[index\].output" to="out" after="index \+ 1"\/>/,
  );
  assert.equal(outputsOf("new.xml"), "time,port,value\n1,out,0\n2,out,1\n");
});

test("XML is downloaded and opened, and included types are shown", async () => {
  await edit("checkout.yaml", async (user, page) => {
    await user.click(user.shape("component:till").locator(".title"), 2);
    await user.shape("state:busy").waitFor();
    assert.ok(await user.control("Name").isDisabled());

    const [download] = await Promise.all([
      page.waitForEvent("download"),
      user.click(user.button("Download XML")),
    ]);
    save(download.suggestedFilename(), readFileSync(await download.path()));
    assert.equal(outputsOf("checkout.xml"), read("checkout.expected.csv"));

    await page.locator("header input").setInputFiles(join(folder, "traffic-light.xml"));
    await user.shape("component:light").waitFor();
    await user.save();
  });
  assert.equal(outputsOf("checkout.yaml", "--input", "traffic-light.input.csv"), expected);
  assert.match(read("checkout.yaml"), /\n +# The button cuts the red phase short.\n/);
});
