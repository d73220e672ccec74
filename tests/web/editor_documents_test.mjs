// The editor's changes to the text of model files, judged by what the program makes of them.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { cpSync, existsSync, readdirSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { test } from "node:test";
import { exadevs, folder, program, read, root, save, visit } from "./support.mjs";

const modules = ["document/formats", "document/tree", "document/values"]
  .concat(["add", "model", "positions", "remove", "rename"].map((name) => `model/${name}`))
  .map((name) => `export * from "./${name}";`);
const { outputFiles } = createRequire(join(root, "cli/web/"))("esbuild").buildSync({
  stdin: { contents: modules.join("\n"), resolveDir: join(root, "cli/web/editor") },
  bundle: true,
  globalName: "editor",
  write: false,
});

cpSync(join(root, "examples"), folder, { recursive: true });
save(
  "awkward.yaml",
  `%YAML 1.2
---
# Forms that the examples do not have.
exadevs: 1
until: 20   # a remark
main: Top
functions:
  twice(n): 2 * n  # n is not the parameter
constants: {tau: 6.283185307179586476925286766559005768394}
types:
  - Pulse:
      help: >
        Folded text, with
        a # sign.
      parameters:
      - n: 2
      - s: {default: 1 s, domain: number}   # s is also a unit
      inputs: poke
      outputs: [{level: ["1", 2, "a, b", it's]}, count]
      variables: {
        k: 0,   # inside braces
        q: [[1, 2], "'k'"]
      }
      external: {port: poke, if: value > k, do: [{k: k + 1}, {k: k * n}]}
      states:
        # before the first
        a: &timed
          lasts: twice(n) + s
          internal:
          - {if: "k > 99", halt: "'k'"}
          # between rules
          - send: {level: "'1'", count: {each: "[k, len(q), if(state == 'a', 1, 0)]"}}
            to: b

        b:
          <<: *timed
          internal: {send: {level: "'a, b'"}, to: c}
        c: {lasts: tau, internal: {to: a}}
        never:   # left empty
      report: [k, {total: {sum: k}}]
  - Top:
      parameters: {n: 3}
      outputs: [level, count]
      components:
        p[n]: {type: Pulse, n: index + 1}
        lone: Pulse
      couplings:
      - p[index].count->p[ (index + 1) % n ].poke after if(n > 1, n, 1) if index < n - 1
      - p[0:2].level -> level if n > 0
      - "lone.count -> count"
      select: [lone, {among: [p, lone], choose: p}]
# the end
`,
);
const models = readdirSync(folder, { recursive: true })
  .filter((name) => /\.(yaml|json|xml)$/.test(name) && name !== "queueing-types.yaml")
  .sort();

/** What a model does: its outputs, and a digest of all its transitions. */
function behaviour(name, text = read(name)) {
  const input = name.replace(/\.\w+$/, ".input.csv");
  const events = existsSync(join(folder, input)) ? read(input) : undefined;
  const ofPorts = text.includes("_é") ? events?.replace(/^(\d[^,]*,\w+)/gm, "$1_é") : events;
  const words = [
    ...(ofPorts ? ["--input", save("events.csv", ofPorts)] : []),
    ...(name === "ring.yaml"
      ? [`${/([\wé]+)(: \{default: |" default=")100000/.exec(text)[1]}=30`]
      : []),
  ];
  // The program tells the format by the text.
  const copy = save(`${name}.copy.yaml`, text);
  const { stdout } = exadevs([
    "run",
    copy,
    ...words,
    "--until=90",
    "--output=o",
    "--digest",
    "--json",
  ]);
  const { digest, results } = JSON.parse(stdout);
  return { outputs: read("o"), digest, results };
}

const remarksOf = (text) =>
  [...text.matchAll(/<!-- (.*?) -->|(?:^ *| {2})# +(.*)/gm)].map((found) => found[1] ?? found[2]);

function assertRemarks(before, after) {
  for (const remark of remarksOf(before))
    assert.ok(
      after.includes(remark.replaceAll("--", "- -")) || after.includes(remark),
      `${remark}\n${after}`,
    );
}

// These run in the page, as XML needs a browser.
const helpers = `
  function changed(text, change) {
    const document = editor.readDocument(text);
    change(new editor.Model(document.root, { blocks: [], ports: [], included: [] }));
    return document.print();
  }`;

function renameAll([source, keepsPaths]) {
  let text = source;
  const each = (list, rename) => {
    for (let t = 0, more = true; more; ++t) {
      for (let i = 0, found = true; found; ++i) {
        text = changed(text, (model) => {
          const type = model.types[t];
          const thing = type && list(type, model)[i];
          [more, found] = [type !== undefined, thing !== undefined];
          if (thing) rename(model, type, thing, `${thing.name}_é`);
        });
      }
    }
  };
  const first = (section) => (type, model) =>
    type === model.types[0] ? model.fields.rows(section) : [];
  each(
    (type) => [...type.fields.rows("parameters"), ...type.fields.rows("variables")],
    editor.renameSlot,
  );
  each((type) => type.ports, editor.renamePort);
  each((type) => type.states, editor.renameState);
  each(
    (type) => [type],
    (model, type, _, name) => editor.renameType(model, type, name),
  );
  each(first("functions"), (model, _, row) =>
    editor.renameFunction(model, undefined, row, `my_${row.name}`),
  );
  if (!keepsPaths) each((type) => type.components, editor.renameComponent);
  return text;
}

/** Applies seeded changes of every kind, and returns each text on the way. */
function scramble([source, seed]) {
  let state = seed;
  const pick = (items) => {
    state = (state * 48271) % 2147483647;
    return items[state % items.length];
  };
  const changes = [
    (model, type) =>
      type.elements.length > 0 && editor.removeElement(model, type, pick(type.elements)),
    (model, type) =>
      type.names("parameters").length > 0 &&
      editor.removeSlot(model, type, pick(type.fields.rows("parameters"))),
    (_, type) => editor.addPort(type, pick(["inputs", "outputs"])),
    (_, type) => editor.addSlot(type, "parameters"),
    (_, type) => type.fields.setText("help", pick(["", "a: b # c", "[x]", '"<&>\n', "null"])),
    (_, type) =>
      pick(type.ports)
        ?.row.fields("domain")
        .setText("domain", pick(["text", "[a, 'b, c']"])),
    (_, type) =>
      pick(type.fields.rows("parameters"))?.fields("default").setText("help", "some, help"),
    (model) => editor.addType(model, pick([true, false])),
    (model, type) =>
      editor.storePositions(model, type.name, new Map([["a", { x: state % 99, y: -1 }]])),
    (model, type) =>
      type.isCoupled
        ? editor.addComponent(model, type, "Timer")
        : editor.addState(
            type,
            pick(["finite", "passive", "cluster"]),
            pick([undefined, ...type.states.filter((s) => s.isCluster)]),
          ),
    (_, type) =>
      type.states.length > 0 &&
      editor.addRule(type, pick(type.states), pick(editor.ruleKinds), pick(type.states).name),
    (_, type) =>
      type.states.length > 0 &&
      editor.moveState(
        type,
        pick(type.states),
        pick([undefined, ...type.states.filter((s) => s.isCluster)]),
      ),
    (_, type) => pick(type.rules)?.fields.setText("if", pick(["", "max(1, 2) > 1", "'a' != 'b'"])),
    (_, type) =>
      type.rules
        .filter((rule) => rule.position > 0)
        .slice(0, 1)
        .map((rule) => editor.reorder(rule, -1)),
  ];
  const texts = [source];
  for (let step = 0; step < 40; ++step) {
    try {
      texts.push(changed(texts.at(-1), (model) => pick(changes)(model, pick(model.types))));
    } catch (error) {
      throw new Error(`seed ${seed}, step ${step}: ${error.message}\n${texts.at(-1)}`);
    }
  }
  return texts.at(-1);
}

test("documents", (t) =>
  visit(save("blank.html", ""), async (page) => {
    await page.addScriptTag({ content: outputFiles[0].text + helpers });
    const convert = (text, format) => page.evaluate((a) => editor.convert(...a), [text, format]);
    const originals = new Map(models.map((name) => [name, behaviour(name)]));
    const asXml = new Map();

    await t.test("every example does the same in XML, and back in YAML and JSON", async () => {
      for (const name of models) {
        const xml = await convert(read(name), "xml");
        asXml.set(name, xml);
        const valid = spawnSync(
          "xmllint",
          ["--noout", "--schema", join(root, "docs/model-file.xsd"), "-"],
          { input: xml, encoding: "utf8" },
        );
        assert.equal(valid.status, 0, valid.stderr);
        const [yaml, json] = [await convert(xml, "yaml"), await convert(xml, "json")];
        assert.equal(JSON.parse(json).exadevs, 1);
        for (const text of name.includes("/") || name === "ring.yaml" ? [xml] : [xml, yaml, json])
          assert.deepEqual(behaviour(name, text), originals.get(name), text);
        assertRemarks(read(name), xml);
        assertRemarks(read(name), yaml);
      }
    });

    await t.test("an unchanged model is printed byte for byte", async () => {
      const foreign = read("traffic-light.xml").replace(
        "<report",
        "<?pi x?><note a=\">\"><![CDATA[<b>]]></note>\n<report mine = '1'",
      );
      for (const text of [...models.map(read), ...asXml.values(), foreign])
        assert.equal(await page.evaluate((text) => changed(text, () => {}), text), text);
      assert.equal(
        await page
          .evaluate(renameAll, [foreign, false])
          .then((text) => text.includes('<?pi x?><note a=">"><![CDATA[<b>]]></note>')),
        true,
      );
      await assert.rejects(convert(foreign, "yaml"), /cannot have <note>/);
    });

    await t.test("renaming everything changes only the names", async () => {
      for (const name of models) {
        // A model's path seeds its draws.
        const draws = /exponential|include/.test(read(name));
        for (const text of new Set([read(name), asXml.get(name)])) {
          const renamed = await page.evaluate(renameAll, [text, draws]);
          const plain = (result) =>
            JSON.stringify([result.outputs, result.results]).replaceAll("_é", "");
          assert.notEqual(renamed, text);
          assert.equal(plain(behaviour(name, renamed)), plain(originals.get(name)), renamed);
          // In XML a figure keeps its name, and so gains a value.
          const undone = renamed
            .replace(/_é|my_/g, "")
            .replace(/(<report name="(\w+)") value="\2"/g, "$1");
          if (name !== "awkward.yaml") assert.equal(undone, text);
          assertRemarks(text, renamed);
        }
      }
    });

    await t.test("a figure has one expression, and a file's name is no expression", async () => {
      const results = await page.evaluate(() => {
        let text = "exadevs: 1\ntypes:\n  A: {report: [x]}\n";
        const figures = [
          ["sum", "x"],
          ["max", "x"],
          ["value", "2 * x"],
        ].map(([key, value]) => {
          text = changed(text, ({ types }) =>
            types[0].fields.rows("report")[0].fields("value").setText(key, value),
          );
          return /\[.*\]/.exec(text)[0];
        });
        const source =
          "types: {M: {parameters: {log: 1}, components: {w: {type: W, file: log.csv, n: log}}}}";
        const renamed = changed(source, (model) => {
          model.surroundings.blocks.push({
            name: "W",
            parameters: [{ name: "file" }, { name: "n" }],
          });
          editor.renameSlot(
            model,
            model.types[0],
            model.types[0].fields.rows("parameters")[0],
            "p",
          );
        });
        return [...figures, /file.*?}/.exec(renamed)[0]];
      });
      assert.deepEqual(results, [
        "[{x: {sum: x}}]",
        "[{x: {max: x}}]",
        "[{x: 2 * x}]",
        "file: log.csv, n: p}",
      ]);
    });

    await t.test("any sequence of changes leaves a file without dangling names", async () => {
      const seeds = 3 * Number(process.env.EXADEVS_TEST_EFFORT ?? 1);
      for (const name of [
        "awkward.yaml",
        "gpt.yaml",
        "oven.json",
        "traffic-light.xml",
        "queueing-types.yaml",
      ]) {
        for (let seed = 1; seed <= seeds; ++seed) {
          const text = await page.evaluate(scramble, [read(name), seed]);
          if (name.endsWith(".json")) JSON.parse(text);
          const { stdout } = spawnSync(program, ["check", save("scrambled.yaml", text), "--json"], {
            cwd: folder,
          });
          for (const { message } of JSON.parse(stdout).findings)
            assert.doesNotMatch(
              message,
              /^(bad|expected|duplicate|unknown (?!name))|is not inside/,
              `${message}\n${text}`,
            );
        }
      }
    });
  }));
