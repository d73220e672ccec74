import "@xyflow/react/dist/base.css";
import "./view/page.css";
import "./view/diagram.css";
import { createElement } from "react";
import { createRoot } from "react-dom/client";
import { pageData, required } from "../common/dom";
import type { Block } from "./model/model";
import { Store } from "./store";
import { App } from "./view/app";

const { file, blocks } = pageData<{ file: string; blocks: Block[] }>();
const store = new Store(file, blocks);
const root = createRoot(required("#editor"));
void store.load().then(() => root.render(createElement(App, { store })));
