// What each element of docs/model-file.xsd is in the tree.

export interface Form {
  /** The parent's key for such elements; without it they are entries of the parent itself. */
  section?: string;
  /** The attribute that is its key. */
  name?: string;
  /** The others. */
  attributes: string[];
  /** If it has only this one, it stands for that value. */
  sole?: string;
  children?: string[];
}

const valued = (section: string, name: string, sole: string, ...others: string[]): Form => ({
  section,
  name,
  sole,
  attributes: [sole, ...others],
});

const rule = (section: string, attributes: string[], children: string[]): Form => ({
  section,
  attributes,
  children,
});

const ofTypes = ["parameter", "input", "output", "function"];

const forms: Record<string, Form> = {
  model: {
    attributes: ["version", "main", "until", "resolution"],
    children: ["include", "constant", "function", "atomic", "coupled", "layout"],
  },
  include: { section: "include", attributes: ["file"], sole: "file" },
  constant: valued("constants", "name", "value"),
  function: valued("functions", "name", "value"),
  parameter: valued("parameters", "name", "default", "domain", "help"),
  input: valued("inputs", "name", "domain"),
  output: valued("outputs", "name", "domain"),

  atomic: {
    section: "types",
    name: "name",
    attributes: ["help", "initial", "invariant", "resolution"],
    children: [...ofTypes, "variable", "state", "external", "report"],
  },
  variable: valued("variables", "name", "initial", "domain", "help"),
  state: {
    section: "states",
    name: "name",
    attributes: ["lasts", "invariant", "initial", "help"],
    children: ["entry", "internal", "external", "confluent", "state"],
  },
  entry: valued("entry", "variable", "value"),
  internal: rule("internal", ["if", "to", "halt"], ["send", "do"]),
  external: rule("external", ["port", "if", "to"], ["do"]),
  confluent: rule("confluent", ["port", "if", "to"], ["do"]),
  send: valued("send", "port", "value", "each", "element"),
  do: valued("do", "variable", "value"),
  report: valued("report", "name", "value", "sum", "min", "max"),

  coupled: {
    section: "types",
    name: "name",
    attributes: ["help"],
    children: [...ofTypes, "component", "coupling", "select", "flag"],
  },
  component: { ...valued("components", "name", "type", "size"), children: ["argument"] },
  argument: { name: "name", attributes: ["value"], sole: "value" },
  coupling: { section: "couplings", attributes: ["from", "to", "after", "if"] },
  select: { section: "select", attributes: ["component"], sole: "component" },
  flag: { section: "select", attributes: ["among", "choose"] },

  layout: { section: "layout", name: "type", attributes: [], children: ["node"] },
  node: { name: "name", attributes: ["at"], sole: "at" },
};

export const formOf = (tag: string): Form => forms[tag] as Form;
export const keyOfAttribute = (name: string): string => (name === "version" ? "exadevs" : name);
