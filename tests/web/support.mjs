// Runs the program in a scratch folder, and opens its pages in the Chromium on PATH.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { after } from "node:test";
import { fileURLToPath, pathToFileURL } from "node:url";

export const root = fileURLToPath(new URL("../..", import.meta.url));
export const build = process.env.EXADEVS_BUILD ?? join(root, "build");
export const program = join(build, "exadevs");
export const folder = mkdtempSync(join(tmpdir(), "exadevs-web-"));

// As in tests/cli/support.py: more ranks than cores, and no traffic beyond this machine.
const mpi = {
  OMPI_ALLOW_RUN_AS_ROOT: "1",
  OMPI_ALLOW_RUN_AS_ROOT_CONFIRM: "1",
  OMPI_MCA_rmaps_base_oversubscribe: "1",
  OMPI_MCA_hwloc_base_binding_policy: "none",
  OMPI_MCA_mpi_yield_when_idle: "1",
  OMPI_MCA_pml: "ob1",
  OMPI_MCA_btl: "self,vader",
  OMPI_MCA_btl_vader_single_copy_mechanism: "none",
  OMPI_MCA_oob_tcp_if_include: "lo",
  OMPI_MCA_odls_base_sigkill_timeout: "0",
};
for (const [name, value] of Object.entries(mpi)) process.env[name] ??= value;

export const read = (name) => readFileSync(join(folder, name), "utf8");

export function save(name, text) {
  writeFileSync(join(folder, name), text);
  return name;
}

export function exadevs(words, { ranks = 1, status = 0, executable = program } = {}) {
  const launcher = ranks > 1 ? [process.env.EXADEVS_MPIEXEC ?? "mpirun", "-n", ranks] : [];
  const [first, ...rest] = [...launcher, executable, ...words].map(String);
  const done = spawnSync(first, rest, { cwd: folder, encoding: "utf8", timeout: 120_000 });
  assert.equal(done.status, status, done.stderr);
  return done;
}

function launch() {
  const { chromium } = createRequire(join(root, "cli/web/"))("playwright-core");
  const executablePath = process.env.PATH.split(delimiter)
    .flatMap((place) => ["chromium", "chromium-browser"].map((name) => join(place, name)))
    .find(existsSync);
  assert.ok(executablePath, "There is no chromium on PATH.");
  return chromium.launch({ executablePath, args: ["--disable-gpu", "--disable-quic"] });
}

let browser;

/**
 * Gives `use` a tab that shows a file of the scratch folder, or an http address. Fails if a script
 * throws, a dialog opens, or the page asks for anything from elsewhere.
 */
export async function visit(name, use, options = {}) {
  browser ??= launch();
  const page = await (await browser).newPage({
    viewport: { width: 1280, height: 800 },
    ...options,
  });
  const address = name.startsWith("http:") ? new URL(name) : pathToFileURL(join(folder, name));
  const own = address.protocol === "file:" ? address.href : `${address.origin}/`;
  const faults = [];
  page.setDefaultTimeout(30_000);
  page.on("pageerror", (error) => faults.push(error.stack));
  page.on("dialog", (dialog) => {
    if (dialog.type() === "alert") faults.push(`alert: ${dialog.message()}`);
    dialog.accept();
  });
  page.on("request", (request) => {
    const url = request.url();
    if (!url.startsWith(own) && !/^(blob|data|about):/.test(url)) faults.push(`request: ${url}`);
  });
  try {
    await page.goto(address.href);
    await use(page);
  } finally {
    await page.close();
    assert.deepEqual(faults, []);
  }
}

after(async () => {
  await (await browser)?.close();
  rmSync(folder, { recursive: true });
});
