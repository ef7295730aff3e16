import { type ReactNode, useState } from "react";
import { DEMO_MODEL } from "../../../providers";
import { authoringRequest, DESCRIBE_TASK } from "../../../tools";
import { STARTER } from "../../../tools/examples/examples";
import { Button, LinkButton } from "../../kit/controls/button";
import { Field } from "../../kit/controls/field";
import { Dialog } from "../../kit/dialogs/dialog";
import { isSubmitKey } from "../../kit/keyboard/keys";
import { Notice, Spinner } from "../../kit/layout/notice";
import { useLoaded, useServices } from "../../kit/services";
import textStyles from "../../kit/text.module.css";
import { SourceDiff } from "../../versions/source-diff";
import { useProposal } from "./use-proposal";

interface AssistDialogProps {
  kind: "write" | "describe";
  source: string;
  /** Accepting takes rights away, which the user must be told. */
  hasRights: boolean;
  onAccept: (source: string) => void;
  onClose: () => void;
}

const PREVIEW_LINES = 12;

/** "Write it for me" and "Describe this tool": the model's version as a diff, which changes nothing until it is accepted. */
export function AssistDialog(props: AssistDialogProps): ReactNode {
  const { kind, source, hasRights, onAccept, onClose } = props;
  const { models } = useServices();
  const choice = useLoaded(async () => {
    const ref = await models.defaultModel();
    return ref && ref !== DEMO_MODEL ? { ref, name: (await models.info(ref))?.name ?? ref } : {};
  }, [models]);
  const [task, setTask] = useState(kind === "describe" ? DESCRIBE_TASK : "");
  const given = kind === "write" && source === STARTER ? "" : source;
  const [request, setRequest] = useState(
    kind === "describe" ? { text: authoringRequest(task, given) } : undefined,
  );
  const progress = useProposal(choice?.ref, request);
  const ready = !!choice?.ref && !!task.trim();
  const send = (): void => setRequest({ text: authoringRequest(task, given) });
  const proposal = progress?.state === "proposed" ? progress : undefined;

  return (
    <Dialog
      wide
      title={kind === "write" ? "Write it for me" : "Describe this tool"}
      onClose={onClose}
      actions={
        <>
          {progress?.state === "writing" ? (
            <Button onClick={() => setRequest(undefined)}>Stop</Button>
          ) : (
            <Button variant={proposal ? "secondary" : "primary"} disabled={!ready} onClick={send}>
              {progress ? "Try again" : "Write"}
            </Button>
          )}
          {proposal && (
            <Button variant="primary" onClick={() => onAccept(proposal.source)}>
              Accept
            </Button>
          )}
        </>
      }
    >
      {choice && !choice.ref && (
        <Notice actions={<LinkButton href="/settings/models">Connect a provider</LinkButton>}>
          This needs a language model, and none is connected.
        </Notice>
      )}
      {kind === "write" && (
        <Field
          label={given.trim() ? "What should change?" : "What should the tool do?"}
          hint={
            choice?.name &&
            `Sent to your default model, ${choice.name}${given.trim() ? ", with the source" : ""}.`
          }
        >
          <textarea
            data-autofocus
            rows={3}
            placeholder={
              given.trim()
                ? "Return a table, and say so if nothing is found"
                : "Convert an amount between currencies at today's rate"
            }
            value={task}
            onChange={(event) => setTask(event.target.value)}
            onKeyDown={(event) => {
              if (!isSubmitKey(event)) return;
              event.preventDefault();
              if (ready) send();
            }}
          />
        </Field>
      )}
      {progress?.state === "writing" && (
        <>
          <p role="status" className="row muted">
            <Spinner /> {choice?.name} is writing…
          </p>
          {progress.text && (
            <pre className={textStyles.code}>
              {progress.text.slice(-1000).split("\n").slice(-PREVIEW_LINES).join("\n")}
            </pre>
          )}
        </>
      )}
      {progress?.state === "failed" && <Notice tone="error">{progress.message}</Notice>}
      {proposal?.problem && (
        <Notice tone="warning">This version does not compile yet. {proposal.problem}</Notice>
      )}
      {proposal && hasRights && (
        <Notice tone="warning">
          Accepting a model's version takes away all that you allowed this module. Its hooks and
          automatic runs stop until you save it and allow it again.
        </Notice>
      )}
      {proposal && <SourceDiff before={given} after={proposal.source} />}
    </Dialog>
  );
}
