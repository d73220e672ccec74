// Usage: node bundle.mjs PACK
// Bundles each folder here that has a main.ts. PACK gets a name and a text for each script and
// style sheet, every one followed by a zero byte.
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { build } from "esbuild";

function notice(folder) {
  const { name, version, license } = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
  const texts = readdirSync(folder)
    .filter((file) => /^(licen[cs]e|copying|notice)/i.test(file))
    .map((file) => readFileSync(join(folder, file), "utf8").trim());
  return [`${name} ${version} (${license})`, ...texts].join("\n\n");
}

function notices(inputs) {
  const folders = inputs.flatMap(
    (path) => path.match(/^.*node_modules\/(@[^/]+\/)?[^/]+/)?.[0] ?? [],
  );
  const text = [...new Set(folders)].sort().map(notice).join("\n\n----\n\n");
  return (
    text && `/* This script includes the libraries below.\n\n${text.replaceAll("*/", "* /")}\n*/\n`
  );
}

// Each of these would change where an HTML parser thinks that a script ends.
const inlinable = (script) => script.replace(/<(?=!--|\/script)/gi, "\\x3C");

const pages = readdirSync(".", { withFileTypes: true })
  .filter((entry) => entry.isDirectory() && readdirSync(entry.name).includes("main.ts"))
  .map((entry) => entry.name);

let pack = "";
for (const page of pages) {
  const { outputFiles, metafile } = await build({
    entryPoints: { [page]: `${page}/main.ts` },
    outdir: ".",
    bundle: true,
    minify: true,
    target: "es2022",
    legalComments: "none",
    metafile: true,
    write: false,
  });
  const used = Object.entries(metafile.outputs[`${page}.js`].inputs)
    .filter(([, input]) => input.bytesInOutput > 0)
    .map(([path]) => path);
  for (const { path, text } of outputFiles) {
    pack += `${basename(path)}\0${path.endsWith(".js") ? inlinable(text + notices(used)) : text}\0`;
  }
}
writeFileSync(process.argv[2], pack);
