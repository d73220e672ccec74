import { children, lineEnd, type ModelDocument, type Tree } from "./tree";
import { foreignPart, readXml, writeXml } from "./xml";
import { readElements } from "./xml-elements";
import { readYaml } from "./yaml";
import { YamlPrinter } from "./yaml-printer";

export type Format = "yaml" | "json" | "xml";

export function formatOfName(name: string): Format {
  return /\.xml$/i.test(name) ? "xml" : /\.json$/i.test(name) ? "json" : "yaml";
}

export const isXml = (text: string): boolean => /^\s*<(?!<)/.test(text);

/** Like the program, it goes by the text. Throws if that is no model file. */
export const readDocument = (text: string): ModelDocument =>
  isXml(text) ? readXml(text) : readYaml(text);

/** The same model in a format. Comments come along, except into JSON. Throws if it cannot. */
export function convert(text: string, format: Format): string {
  const document = readDocument(text);
  if (isXml(text)) {
    if (format === "xml") return text;
    const foreign = foreignPart(readElements(text));
    if (foreign !== undefined) throw new Error(`A model file cannot have ${foreign}.`);
  }
  const comments = document.comments();
  const attach = (tree: Tree): void => {
    for (const [part, value] of children(tree)) {
      const end = part.span === undefined ? 0 : lineEnd(text, part.span[0]);
      const later = comments.findIndex((comment) => comment.offset >= end);
      const own = comments.splice(0, later < 0 ? comments.length : later);
      if (own.length > 0) part.remarks = own.map((comment) => comment.text);
      attach(value);
    }
  };
  attach(document.root);
  const last = comments.map((comment) => comment.text);
  if (format === "xml") return writeXml(document.root, last);
  const body = new YamlPrinter(format === "json").document(document.root);
  return format === "json" ? body : body + last.map((line) => `# ${line}\n`).join("");
}
