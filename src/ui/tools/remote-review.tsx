import type { ReactNode } from "react";
import { isNothing } from "../../tools";
import { describeFailure } from "../../tools/compiler";
import { classes } from "../kit/classes";
import { Button } from "../kit/controls/button";
import { Notice, Spinner } from "../kit/layout/notice";
import textStyles from "../kit/text.module.css";
import { PermissionList } from "../permissions/permission-list";
import { SourceDiff } from "../versions/source-diff";
import type { RemoteModule } from "./use-remote-module";

/** A fetched module's tools, wishes and source. With `before`, it shows what an update would change. */
export function RemoteReview({
  remote,
  before,
}: {
  remote: RemoteModule;
  before?: string;
}): ReactNode {
  const { fetched, problem, retry } = remote;
  if (!fetched) return <Spinner label="Fetching the module" />;
  if (!fetched.ok)
    return (
      <Notice tone="error" actions={<Button onClick={retry}>Try again</Button>}>
        {fetched.error}
      </Notice>
    );
  const { address, source, compilation, shadowed } = fetched.value;
  if (source === before)
    return <Notice tone="success">Your copy is the same as the one at its address.</Notice>;
  const module = compilation.ok ? compilation.value : undefined;

  return (
    <div className="stack">
      <p className={classes("muted", textStyles.words)}>
        From {address}. None of it has run. This copy is the one that is stored, with no permissions
        and with automatic runs off.
      </p>
      {!compilation.ok && (
        <Notice tone="error">This is not a valid tool. {describeFailure(compilation.error)}</Notice>
      )}
      {problem && <Notice tone="error">{problem}</Notice>}
      {module?.tools.map(({ name, description }) => (
        <div key={name}>
          <div className={textStyles.name}>{name}</div>
          <p className={textStyles.words}>{description}</p>
        </div>
      ))}
      {!!module?.unread.length && (
        <Notice>It computes its own description, so adding it runs it once in the sandbox.</Notice>
      )}
      {module?.prompt && (
        <Notice>
          It adds this to the system prompt of chats that use it:{" "}
          <q className={textStyles.words}>{module.prompt}</q>
        </Notice>
      )}
      {module && !isNothing(module.asks) && (
        <>
          <strong>It will ask to:</strong>
          <PermissionList label="Asked for" rights={module.asks} />
        </>
      )}
      {shadowed.length > 0 && (
        <Notice tone="warning">
          You already have a tool named {shadowed.join(", ")}, which a mention of that name will
          still mean. Choose this one in the tool picker.
        </Notice>
      )}
      {before === undefined ? (
        <pre role="group" aria-label="Source" tabIndex={0} className={textStyles.code}>
          {source}
        </pre>
      ) : (
        <SourceDiff before={before} after={source} />
      )}
    </div>
  );
}
