// Boxes and wires as React Flow's nodes and edges, in DDML's notation.
import {
  type Edge,
  EdgeLabelRenderer,
  type EdgeProps,
  Handle,
  type Node,
  type NodeProps,
  Position,
  useUpdateNodeInternals,
} from "@xyflow/react";
import { useEffect } from "react";
import { type Box, lineHeight, type Pin, type Wire } from "../diagram/diagram";
import { pathOf, type Route } from "../diagram/routing";
import { type Problem, worstOf } from "../problems";

export type Marked = { problems: Problem[]; isTold: boolean };
export type BoxNode = Node<{ box: Box } & Marked>;
export type WireEdge = Edge<{ wire: Wire; route: Route } & Marked>;

export const handleOf = (pin: string | undefined): string | null =>
  pin === undefined ? null : encodeURIComponent(pin);

const messagesOf = (problems: Problem[]): string =>
  problems.map(({ message }) => message).join("\n");

/** A badge for any problem, and perhaps the first error in words. */
function Marks({ problems, isTold }: Marked) {
  const error = problems.find(({ severity }) => severity === "error");
  if (problems.length === 0) return null;
  return (
    <>
      <span className={`badge ${worstOf(problems)}`} title={messagesOf(problems)}>
        !
      </span>
      {error && isTold && <div className="callout">{error.message}</div>}
    </>
  );
}

function PinHandle({ pin, isInput }: { pin: Pin; isInput: boolean }) {
  return (
    <Handle
      type={isInput ? "target" : "source"}
      position={isInput ? Position.Left : Position.Right}
      id={handleOf(pin.name)}
    />
  );
}

function Pins({ pins, isInput }: { pins: Pin[]; isInput: boolean }) {
  return (
    <div className={isInput ? "in" : "out"}>
      {pins.map((pin) => (
        <div key={pin.name} className={pin.isMissing ? "pin missing" : "pin"} title={pin.help}>
          {pin.name}
          <PinHandle pin={pin} isInput={isInput} />
        </div>
      ))}
    </div>
  );
}

function StateHandles({ box }: { box: Box }) {
  const source = (id: string, position: Position, title: string) => (
    <Handle
      type="source"
      id={id}
      position={position}
      className={id}
      title={`Drag to a state: ${title}`}
      style={position === Position.Right && id !== "confluent" ? { top: box.head / 2 } : {}}
    />
  );
  if (box.kind === "start") return source("start", Position.Bottom, "the initial one");
  return (
    <>
      {source("external", Position.Top, "an external transition")}
      {source("external-below", Position.Bottom, "an external transition")}
      {box.kind !== "any" && source("internal", Position.Right, "an internal transition")}
      {box.kind !== "any" && source("confluent", Position.Right, "a confluent transition")}
      <Handle
        type="target"
        position={Position.Left}
        className="whole"
        isConnectableStart={false}
        isConnectableEnd={box.kind !== "any"}
      />
    </>
  );
}

function BoxShape({ id, data: { box, problems, isTold } }: NodeProps<BoxNode>) {
  const { kind, inputs, outputs } = box;
  const remeasure = useUpdateNodeInternals();
  const handles = JSON.stringify([inputs, outputs, kind]);
  useEffect(() => {
    if (handles) remeasure(id);
  }, [handles, id, remeasure]);
  const isPort = kind === "inputs" || kind === "outputs";
  return (
    <div className={`box ${kind} ${box.look} ${worstOf(problems)}`}>
      <div className="title">
        <b>{box.title}</b>
        <span>{box.subtitle}</span>
      </div>
      {kind === "component" && inputs.length + outputs.length > 0 && (
        <div className="pins">
          <Pins pins={inputs} isInput />
          <Pins pins={outputs} isInput={false} />
        </div>
      )}
      {box.compartments.map((lines) => (
        <div key={lines.join("\n")} className="compartment">
          {lines.join("\n")}
        </div>
      ))}
      {isPort && <PinHandle pin={[...inputs, ...outputs][0] as Pin} isInput={kind === "outputs"} />}
      {!isPort && kind !== "component" && <StateHandles box={box} />}
      <Marks problems={problems} isTold={isTold} />
    </div>
  );
}

function WireShape({ data }: EdgeProps<WireEdge>) {
  if (data === undefined) return null;
  const { wire, route, problems, isTold } = data;
  const { points, label, fork } = route;
  const path = pathOf(points);
  const end = points.at(-1) ?? fork;
  // A port's dot would hide the tip.
  const tip = end.x - (wire.toPin === undefined ? 0 : 4);
  const [a = fork, b = a] = points.slice(Math.floor((points.length - 1) / 2));
  const mark =
    wire.label.length > 0
      ? { x: label.x + label.width + 12, y: label.y + 10 }
      : { x: (a.x + b.x) / 2, y: (a.y + b.y) / 2 };
  return (
    <g className={`wire ${wire.kind} ${worstOf(problems)}`}>
      <title>{messagesOf(problems)}</title>
      <path className="reach" d={path} />
      <path className="line" d={path} />
      <path className="tip" d={`M${tip} ${end.y}l-9 -4.5v9z`} />
      {wire.isConditional && (
        <path className="decision" d={`M${fork.x - 8} ${fork.y}l8 -8l8 8l-8 8z`} />
      )}
      <rect {...label} rx={3} />
      {wire.label.map((line, i) => {
        const y = label.y + (i + 0.75) * lineHeight;
        return (
          <text key={y} x={label.x + 4} y={y}>
            {line}
          </text>
        );
      })}
      {problems.length > 0 && (
        <EdgeLabelRenderer>
          <div className="mark" data-wire={wire.id} style={{ left: mark.x, top: mark.y }}>
            <Marks problems={problems} isTold={isTold} />
          </div>
        </EdgeLabelRenderer>
      )}
    </g>
  );
}

export const nodeTypes = { box: BoxShape };
export const edgeTypes = { wire: WireShape };
