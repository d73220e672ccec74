import type { Element, Model, Scope, Type } from "../model/model";
import { removeElement } from "../model/remove";
import { locate } from "../problems";
import { useStore } from "../store";
import { RuleForm, StateForm } from "./atomic-forms";
import { Action } from "./controls";
import { ComponentForm, CouplingForm, PortForm } from "./coupled-forms";
import { FileForm, TypeForm } from "./type-forms";

const domains = ["integer", "number", "real", "boolean", "text", "list", "any"];

function ElementForm({ element, ...scope }: Scope & { element: Element }) {
  if (element.kind === "port") return <PortForm {...scope} port={element} />;
  if (element.kind === "component") return <ComponentForm {...scope} component={element} />;
  if (element.kind === "coupling") return <CouplingForm {...scope} coupling={element} />;
  if (element.kind === "state") return <StateForm {...scope} state={element} />;
  return <RuleForm {...scope} rule={element} />;
}

function SelectionForm({ model, type, selected }: Scope & { selected: Element[] }) {
  const [element] = selected;
  const problems = useStore().problems.filter((problem) => locate(model, problem)[1] === element);
  const remove = (): string => {
    for (const each of selected) removeElement(model, type, each);
    return "";
  };
  return (
    <>
      {element && selected.length === 1 ? (
        <ElementForm model={model} type={type} element={element} />
      ) : (
        <h2>{selected.length} selected</h2>
      )}
      <div className="buttons">
        <Action does={remove}>Delete</Action>
      </div>
      {problems.map(({ severity, message, offset }) => (
        <p key={offset + message} className={`finding ${severity}`}>
          {message}
        </p>
      ))}
    </>
  );
}

/** The form of what is selected, or else those of the open type and of the file. */
export function Inspector({ model, type }: { model: Model; type: Type | undefined }) {
  const { selected } = useStore();
  return (
    <aside className="inspector" aria-label="Properties">
      {type?.file && <p className="banner">This type is from {type.file}, and is edited there.</p>}
      {type && (
        <fieldset disabled={type.file !== ""}>
          {selected.length > 0 ? (
            <SelectionForm model={model} type={type} selected={selected} />
          ) : (
            <TypeForm model={model} type={type} />
          )}
        </fieldset>
      )}
      {selected.length === 0 && <FileForm model={model} />}
      <datalist id="domains">
        {domains.map((domain) => (
          <option key={domain} value={domain} />
        ))}
      </datalist>
    </aside>
  );
}
