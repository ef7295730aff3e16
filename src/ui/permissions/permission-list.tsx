import {
  Globe,
  KeyRound,
  type LucideIcon,
  Paperclip,
  Puzzle,
  Sparkles,
  Webhook,
  Wrench,
  X,
} from "lucide-react";
import type { ReactNode } from "react";
import type { Permissions } from "../../domain";
import { isMixedContent } from "../../lib";
import { NO_PERMISSIONS } from "../../tools";
import type { HookName } from "../../tools/modules";
import { leadsToApp } from "../../tools/sandbox";
import { IconButton } from "../kit/controls/button";
import { useServices } from "../kit/services";
import styles from "./permissions.module.css";

interface PermissionListProps {
  label: string;
  rights: Permissions;
  onRevoke?: (right: Permissions) => void;
}

const HOOK_WORDS: Record<string, string | undefined> = {
  beforeSend: "Read and rewrite each message that you send, and take files off it",
  beforeRequest:
    "Read and change all that goes to a model: whole chats, their files' text and their instructions",
  beforeCall: "Read the arguments of each tool call, and refuse it",
  afterCall: "Read each tool call and its result, and change the result",
  afterAnswer: "Read and rewrite each answer",
} satisfies Record<HookName, string>;

/** Rights in plain words, one to a line. */
export function PermissionList({ label, rights, onRevoke }: PermissionListProps): ReactNode {
  const { baseUrl } = useServices();

  const line = (
    Icon: LucideIcon,
    subject: string,
    right: Partial<Permissions>,
    words: ReactNode,
  ): ReactNode => (
    <li key={subject}>
      <Icon aria-hidden />
      <span className="grow">{words}</span>
      {onRevoke && (
        <IconButton
          icon={X}
          label={`Revoke ${subject}`}
          onClick={() => onRevoke({ ...NO_PERMISSIONS, ...right })}
        />
      )}
    </li>
  );

  return (
    <ul aria-label={label} className={styles.list}>
      {rights.hooks?.map((name) =>
        line(Webhook, `the hook ${name}`, { hooks: [name] }, HOOK_WORDS[name] ?? name),
      )}
      {rights.actions?.map((on) =>
        line(
          Puzzle,
          `actions on a ${on}`,
          { actions: [on] },
          `Add actions to a ${on}'s menu, and read the ${on} that you choose one on`,
        ),
      )}
      {rights.network.map((origin) =>
        line(
          Globe,
          origin,
          { network: [origin] },
          <>
            Connect to <strong>{origin}</strong>
            {leadsToApp(origin, baseUrl.origin)
              ? " (this app's own address, which stays blocked)"
              : isMixedContent(new URL(origin)) &&
                " (plain HTTP, which browsers block on a secure page)"}
          </>,
        ),
      )}
      {rights.secrets.map((name) =>
        line(
          KeyRound,
          name,
          { secrets: [name] },
          <>
            Read your secret <strong>{name}</strong>
          </>,
        ),
      )}
      {rights.files &&
        line(
          Paperclip,
          "access to files",
          { files: true },
          "Read and write the files of a chat that uses it",
        )}
      {rights.tools?.map((name) =>
        line(
          Wrench,
          `calls to ${name}`,
          { tools: [name] },
          <>
            Call the tool <strong>{name}</strong>, under that tool's own approval
          </>,
        ),
      )}
      {rights.model &&
        line(
          Sparkles,
          "access to the model",
          { model: true },
          "Ask the chat's model, at your cost",
        )}
    </ul>
  );
}
