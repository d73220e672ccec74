import {
  Background,
  ConnectionLineType,
  type EdgeChange,
  getViewportForBounds,
  type NodeChange,
  ReactFlow,
  useConnection,
  useReactFlow,
} from "@xyflow/react";
import { type DragEvent, useEffect, useMemo, useRef, useState } from "react";
import { startId } from "../diagram/atomic";
import { around, lineage } from "../diagram/diagram";
import { routeWires } from "../diagram/routing";
import type { Scope } from "../model/model";
import { layoutOf, type Point } from "../model/positions";
import { locate, type Problem, worstOf } from "../problems";
import { useStore } from "../store";
import {
  connect,
  diagramOf,
  drop,
  isDrawable,
  mostElements,
  move,
  toolFormat,
  withMoves,
} from "./drawing";
import { type BoxNode, edgeTypes, handleOf, type Marked, nodeTypes, type WireEdge } from "./shapes";

const noMoves = new Map<string, Point>();

function Breadcrumbs() {
  const store = useStore();
  const { crumbs } = store;
  return (
    <nav aria-label="Breadcrumbs">
      {crumbs.map(({ component, type }, i) => (
        <button
          type="button"
          className="link"
          key={type}
          aria-current={i === crumbs.length - 1}
          onClick={() => store.open(crumbs.slice(0, i + 1))}
        >
          {component ? `${component}: ${type}` : type}
        </button>
      ))}
    </nav>
  );
}

/**
 * By the id of the element. An atomic type's start box has those of its declarations, and a
 * component the errors inside it.
 */
function problemsOn({ model, type }: Scope, problems: Problem[]): Map<string, Problem[]> {
  const found = new Map<string, Problem[]>();
  for (const problem of problems) {
    const [owner, element] = locate(model, problem);
    const id = element && (type.isCoupled || element.kind !== "port") ? element.id : startId;
    const isDeeper = owner !== undefined && owner !== type && problem.severity === "error";
    const holders = isDeeper
      ? type.components.filter((c) => model.contains(model.type(c.type), owner))
      : [];
    for (const marked of owner === type ? [id] : holders.map((holder) => holder.id))
      found.set(marked, [...(found.get(marked) ?? []), problem]);
  }
  return found;
}

export function Canvas({ model, type }: Scope) {
  const store = useStore();
  const flow = useReactFlow();
  const isConnecting = useConnection((connection) => connection.inProgress);
  const frame = useRef<HTMLDivElement>(null);
  const [moves, setMoves] = useState(noMoves);
  const still = useMemo(() => diagramOf(model, type), [model, type]);
  const diagram = useMemo(() => withMoves(still, moves), [still, moves]);
  const routes = useMemo(() => routeWires(diagram, moves.size > 0), [diagram, moves]);
  const problems = problemsOn({ model, type }, store.problems);
  // One error is spelled out, as several would hide the diagram.
  const faulty = [...problems].filter(([, own]) => worstOf(own) === "error").map(([id]) => id);
  const told = faulty.find((id) => store.selection.includes(id)) ?? faulty[0];
  const marksOf = (id: string): Marked => ({
    problems: problems.get(id) ?? [],
    isTold: id === told,
  });
  const isOwn = type.file === "";

  const fit = (): void => {
    const { width = 0, height = 0 } = frame.current?.getBoundingClientRect() ?? {};
    const drawn = [...routes.values()].flatMap(({ points, label }) => [
      ...points.map((point) => ({ ...point, width: 0, height: 0 })),
      ...(label.width > 0 ? [label] : []),
    ]);
    // A type that has only begun leaves room to go on.
    const [first = { x: 0, y: 0 }, second] = diagram.boxes;
    const begun = { x: 30 - first.x, y: height / 3 - first.y, zoom: 1 };
    void flow.setViewport(
      second
        ? getViewportForBounds(
            around([...diagram.boxes, ...drawn]),
            width,
            height,
            0.1,
            1.1,
            "28px",
          )
        : begun,
    );
  };
  // Blocks and included types get their ports from the first check.
  const isSettled = useRef(false);
  isSettled.current ||= store.isChecked;
  // biome-ignore lint/correctness/useExhaustiveDependencies: an edit must not move the view.
  useEffect(fit, [store.framings, flow.viewportInitialized, isSettled.current]);

  const nodes = diagram.boxes.map((box): BoxNode => {
    const { id, x, y, width, height } = box;
    const depth = lineage(diagram.boxes, box).length;
    return {
      ...{ id, type: "box", position: { x, y }, width, height, measured: { width, height } },
      // Wires run over clusters and under the rest.
      zIndex: box.kind === "cluster" ? depth - 200 : id === told ? 2 : 1,
      selected: store.selection.includes(id),
      ariaLabel: `${box.kind} ${box.title}`,
      data: { box, ...marksOf(id) },
    };
  });
  const edges = diagram.wires.map((wire): WireEdge => {
    const { id, from: source, to: target } = wire;
    const route = routes.get(id);
    const handles = { sourceHandle: handleOf(wire.fromPin), targetHandle: handleOf(wire.toPin) };
    const data = route && { wire, route, ...marksOf(id) };
    const selected = store.selection.includes(id);
    return {
      id,
      type: "wire",
      source,
      target,
      ...handles,
      selected,
      selectable: wire.kind !== "start",
      data,
    };
  });

  const pending = useRef(noMoves);
  const onChanges = (changes: (NodeChange | EdgeChange)[]): void => {
    const selection = new Set(store.selection);
    let hasEnded = false;
    for (const change of changes) {
      if (change.type === "select") selection[change.selected ? "add" : "delete"](change.id);
      if (change.type !== "position" || change.position === undefined) continue;
      pending.current = new Map(pending.current).set(change.id, change.position);
      hasEnded = !change.dragging;
    }
    if (changes.some((change) => change.type === "select"))
      store.update({ selection: [...selection] });
    if (hasEnded) {
      store.edit(() => move(model, type, still, pending.current));
      pending.current = noMoves;
    }
    setMoves(pending.current);
  };

  const onDrop = (event: DragEvent): void => {
    const tool = event.dataTransfer.getData(toolFormat);
    event.preventDefault();
    if (tool === "") return;
    store.focus = "Name";
    const point = flow.screenToFlowPosition({ x: event.clientX, y: event.clientY });
    store.edit(() => drop(model, type, JSON.parse(tool), point));
  };

  const descend = (id: string): void => {
    const component = type.components.find((other) => other.id === id);
    if (
      component &&
      model.type(component.type) &&
      !store.crumbs.some((crumb) => crumb.type === component.type)
    )
      store.open([...store.crumbs, { component: component.name, type: component.type }]);
    else store.update({ focus: "Name" });
  };

  const rearrange = (): void => {
    store.edit(() => layoutOf(model, type.name)?.remove());
    store.update({ framings: store.framings + 1 });
  };

  const leaveForms = (): void => {
    if (document.activeElement instanceof HTMLElement) document.activeElement.blur();
  };

  return (
    <>
      <div className="bar">
        <Breadcrumbs />
        <button type="button" aria-label="Zoom out" onClick={() => flow.zoomOut()}>
          −
        </button>
        <button type="button" aria-label="Zoom in" onClick={() => flow.zoomIn()}>
          +
        </button>
        <button type="button" onClick={fit}>
          Fit
        </button>
        <button
          type="button"
          disabled={!isOwn}
          title="Lay the diagram out automatically"
          onClick={rearrange}
        >
          Arrange
        </button>
      </div>
      <div
        ref={frame}
        className={isConnecting ? "canvas connecting" : "canvas"}
        onPointerDownCapture={leaveForms}
      >
        <ReactFlow
          {...{ nodes, edges, nodeTypes, edgeTypes, onDrop }}
          onNodesChange={onChanges}
          onEdgesChange={onChanges}
          onConnect={(link) => store.edit(() => connect(type, link))}
          onNodeDoubleClick={(_event, node) => descend(node.id)}
          onPaneClick={() => store.update({ selection: [] })}
          onDragOver={(event) => event.preventDefault()}
          nodesDraggable={isOwn}
          nodesConnectable={isOwn}
          connectOnClick={false}
          connectionDragThreshold={6}
          connectionLineType={ConnectionLineType.SmoothStep}
          deleteKeyCode={null}
          elevateNodesOnSelect={false}
          zoomOnDoubleClick={false}
          minZoom={0.1}
        >
          <Background gap={20} />
        </ReactFlow>
        {!isDrawable(type) && (
          <p className="hint">
            The editor draws at most {mostElements} elements of a type. Use the Text view.
          </p>
        )}
        {type.components.length + type.states.length === 0 && (
          <p className="hint">
            Drag {type.isCoupled ? "a model or a block" : "a state"} here from the left.
          </p>
        )}
      </div>
    </>
  );
}
