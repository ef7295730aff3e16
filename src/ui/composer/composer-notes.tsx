import {
  CircleAlert,
  Columns2,
  EyeOff,
  Globe,
  Info,
  type LucideIcon,
  Wrench,
  X,
} from "lucide-react";
import type { ReactNode } from "react";
import type { SendChoices } from "../../chat";
import { type FilePart, isImage, say, splitModelRef, splitToolRef } from "../../domain";
import type { HandlerMatch } from "../../handlers";
import type { ModelInfo } from "../../providers";
import { Button, IconButton } from "../kit/controls/button";
import styles from "./composer.module.css";

interface ComposerNotesProps {
  handler: HandlerMatch | undefined;
  choices: SendChoices;
  problems: readonly string[];
  files: readonly FilePart[];
  info: ModelInfo | undefined;
  onChoices: (choices: SendChoices) => void;
  onDismiss: (problem: string) => void;
  onAskModel: () => void;
}

/** What the user should know of the next message before they send it. */
export function ComposerNotes(props: ComposerNotesProps): ReactNode {
  const { handler, choices, problems, files, info, onChoices } = props;
  const { compare, forceTool } = choices;
  return (
    <div className={styles.notes} aria-live="polite">
      {problems.map((problem) => (
        <Note key={problem} icon={CircleAlert} words={problem} alert>
          <IconButton icon={X} label="Dismiss" onClick={() => props.onDismiss(problem)} />
        </Note>
      ))}
      {info?.vision === false && files.some(isImage) && (
        <Note
          icon={EyeOff}
          words={`${info.name} cannot see images, and will get only their names. Pick another model.`}
          alert
        />
      )}
      {files.map(
        ({ name, note }, index) =>
          note && <Note key={index} icon={Info} words={`${name}: ${say(note)}`} />,
      )}
      {handler && (
        <Note icon={Globe} words={`Goes to the web handler ${handler.url}, not to the model.`}>
          <Button variant="ghost" onClick={props.onAskModel}>
            Ask the model instead
          </Button>
        </Note>
      )}
      {compare && (
        <Note
          icon={Columns2}
          words={`Asks side by side: ${compare.map((ref) => splitModelRef(ref).modelId).join(", ")}`}
        >
          <IconButton icon={X} label="Ask one model" onClick={() => onChoices({ forceTool })} />
        </Note>
      )}
      {forceTool && (
        <Note
          icon={Wrench}
          words={`The model must call ${splitToolRef(forceTool).name ?? "a tool"} first.`}
        >
          <IconButton
            icon={X}
            label="Let the model choose"
            onClick={() => onChoices({ compare })}
          />
        </Note>
      )}
    </div>
  );
}

interface NoteProps {
  icon: LucideIcon;
  words: string;
  alert?: boolean;
  children?: ReactNode;
}

export function Note({ icon: Icon, words, alert, children }: NoteProps): ReactNode {
  return (
    <div role={alert ? "alert" : undefined} className={styles.note}>
      <Icon aria-hidden />
      <span>{words}</span>
      {children}
    </div>
  );
}
