import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { chmodSync, existsSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { build, exadevs, folder, read, root, save } from "./support.mjs";

const executable = join(build, "tests/web/exadevs_without_pages");

test("the build goes on without Node.js, with an old one, and without a download", () => {
  const standIn = (name, body) => {
    chmodSync(join(folder, save(name, `#!/bin/sh\n${body}\n`)), 0o755);
    return join(folder, name);
  };
  const npm = standIn("npm", "echo no route >&2; exit 1");
  for (const [work, node, remark] of [
    ["none", "NODE-NOTFOUND", /Node\.js 18/],
    ["old", standIn("node", "echo v12.22.9"), /Node\.js 18/],
    ["offline", process.execPath, /no route/],
  ]) {
    const given = { SOURCE: join(root, "cli/web"), WORK: join(folder, work), NODE: node, NPM: npm };
    const words = Object.entries(given).map(([name, value]) => `-D${name}=${value}`);
    const done = spawnSync("cmake", [...words, "-P", join(root, "cli/web/pack.cmake")], {
      encoding: "utf8",
    });
    assert.equal(done.status, 0, done.stderr);
    assert.match(done.stderr.replace(/\s+/g, " "), remark);
    assert.equal(read(`${work}/pack`), "");
  }
});

test("a program without pages refuses them before it runs, and still draws SVG", () => {
  for (const words of [
    ["run", "tick-counter", "--output", "out.csv", "--trace", "page.html"],
    ["run", "tick-counter", "--replications", "2", "--trace", "page.html"],
    ["explore", "traffic-light", "--leaves", "out.csv", "--tree", "page.html"],
  ]) {
    const { stdout, stderr } = exadevs(words, { executable, status: 2 });
    assert.match(stderr, /page\.html: .*Install Node\.js/);
    assert.equal(stdout, "");
    assert.ok(!existsSync(join(folder, "page.html")) && !existsSync(join(folder, "out.csv")));
  }
  assert.match(exadevs(["edit", "new.yaml"], { executable, status: 2 }).stderr, /Install Node\.js/);
  exadevs(["explore", "traffic-light", "--tree", "tree.svg"], { executable });
  assert.match(read("tree.svg"), /^<svg/);
});

test("a page carries the licences of the libraries in it", () => {
  exadevs(["run", "traffic-light", "--trace", "page.html"]);
  assert.match(read("page.html"), /d3-zoom [\d.]+ \(ISC\)\s+Copyright/);
});
