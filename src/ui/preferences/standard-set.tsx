import { Wrench } from "lucide-react";
import { type ReactNode, useState } from "react";
import { standardChoice, standardSet } from "../../chat";
import { splitToolRef } from "../../domain";
import { Button } from "../kit/controls/button";
import { Switch } from "../kit/controls/field";
import { lazy } from "../kit/layout/lazy";
import { useLive, useServices, useSetting } from "../kit/services";

const ToolPicker = lazy(async () => (await import("../tools/tool-picker")).ToolPicker);

/** Whether new chats get the standard set, and what is in it. */
export function StandardSet(): ReactNode {
  const services = useServices();
  const [choice, setChoice] = useSetting(standardChoice);
  const standard = useLive(() => standardSet(services), [services]);
  const [editing, setEditing] = useState(false);
  if (!standard) return null;
  const names = standard.tools.map((ref) => splitToolRef(ref).name ?? ref);
  return (
    <>
      <Switch
        label="Start with the standard set"
        hint={`A note with the date, your time zone and the chat's files${names.length > 0 ? `, and these tools: ${names.join(", ")}` : ""}.`}
        checked={standard.isOn}
        onChange={(isOn) => setChoice({ ...choice, isOn })}
      />
      {standard.isOn && (
        <div className="row">
          <Button icon={Wrench} onClick={() => setEditing(true)}>
            Choose its tools
          </Button>
          {choice.tools && (
            <Button variant="ghost" onClick={() => setChoice({ isOn: choice.isOn })}>
              Reset
            </Button>
          )}
        </div>
      )}
      {editing && (
        <ToolPicker
          title="The standard set"
          selected={standard.tools}
          onChange={(tools) => setChoice({ ...choice, tools })}
          onClose={() => setEditing(false)}
        />
      )}
    </>
  );
}
