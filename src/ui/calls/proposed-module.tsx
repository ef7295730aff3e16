import type { ReactNode } from "react";
import { type CallPart, moduleTitle } from "../../domain";

import { isNothing } from "../../tools";
import { planSave } from "../../tools/modules";
import { Notice, Spinner } from "../kit/layout/notice";
import { useLive, useLoaded, useServices } from "../kit/services";
import { PermissionList } from "../permissions/permission-list";
import { SourceDiff } from "../versions/source-diff";
import { CallArguments } from "./call-arguments";

/** What approving `save_tool` would store: a new module's source, or the changes to one that exists. */
export function ProposedModule({ call }: { call: CallPart }): ReactNode {
  const { store, toolbox } = useServices();
  // The check may mend the arguments, and what is shown must be what is saved.
  const given = useLoaded(async () => {
    const tools = await toolbox();
    const [tool] = await tools.resolve([call.tool ?? ""]);
    const args = tool && (await tools.checkArguments(tool, call.args));
    return args?.ok ? String(args.value.source) : "";
  }, [toolbox, call.tool, call.args]);
  const plan = useLive(
    async () => (given === undefined ? undefined : planSave(store.read, given)),
    [store, given],
  );
  if (!plan) return <Spinner />;
  if (!plan.ok) return <CallArguments call={call} />;
  const { source, compiled, replaces } = plan.value;
  return (
    <>
      {replaces ? (
        <>
          <Notice tone="warning">
            This replaces <strong>{moduleTitle(replaces)}</strong>, which is kept as an earlier
            version.
            {(replaces.grants ?? replaces.autoRun[0]) &&
              " It loses all that you allowed it, and its hooks and automatic runs stop."}
          </Notice>
          <SourceDiff before={replaces.source} after={source} />
        </>
      ) : (
        <CallArguments call={call} />
      )}
      <p className="muted">
        Running this saves the module, with no permissions.
        {!isNothing(compiled.asks) && " It will then ask to:"}
      </p>
      {!isNothing(compiled.asks) && <PermissionList label="Asked for" rights={compiled.asks} />}
    </>
  );
}
