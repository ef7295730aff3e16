import { ExternalLink } from "lucide-react";
import { type ReactNode, useState } from "react";
import { type JsonObject, parseWebAddress } from "../../lib";
import { type Elicitation, fieldsOf } from "../../tools";
import { classes } from "../kit/classes";
import { Button } from "../kit/controls/button";
import { Form } from "../kit/controls/form";
import textStyles from "../kit/text.module.css";
import { focusComposerUnlessTouch } from "../open-chat/focus";
import styles from "./mcp.module.css";
import { useFields } from "./use-fields";

interface QuestionProps {
  question: JsonObject;
  onAnswer: (answer: JsonObject) => void;
}

/** What a server asks of the user while it works on a call. */
export function ElicitationQuestion({ question, onAnswer }: QuestionProps): ReactNode {
  const { serverName, message, schema = {}, url } = question as Elicitation;
  const answer = (action: string, content?: JsonObject): void => {
    onAnswer({ action, content });
    focusComposerUnlessTouch();
  };
  const decline = <Button onClick={() => answer("decline")}>Decline</Button>;
  return (
    <>
      <div role="status">
        <p className="muted">{serverName} asks:</p>
        <p dir="auto" className={styles.lines}>
          {message}
        </p>
      </div>
      {url === undefined ? (
        <ServerForm
          key={JSON.stringify(question)}
          schema={schema}
          decline={decline}
          onFilled={(content) => answer("accept", content)}
        />
      ) : (
        <PageToVisit key={url} url={url} decline={decline} onDone={() => answer("accept")} />
      )}
    </>
  );
}

function ServerForm(props: {
  schema: JsonObject;
  decline: ReactNode;
  onFilled: (content: JsonObject) => void;
}): ReactNode {
  const { controls, read } = useFields(fieldsOf(props.schema));
  function submit(): void {
    const content = read();
    if (content) props.onFilled(content);
  }
  return (
    <Form onSubmit={submit}>
      {controls}
      <div className="row">
        <Button type="submit" variant="primary">
          Submit
        </Button>
        {props.decline}
        <span className="muted">Your answer goes to the server.</span>
      </div>
    </Form>
  );
}

/** The whole address is shown, and nothing is fetched before a click. */
function PageToVisit(props: { url: string; decline: ReactNode; onDone: () => void }): ReactNode {
  const [isOpened, setOpened] = useState(false);
  const page = /^https?:/i.test(props.url) ? parseWebAddress(props.url) : undefined;
  function visit(): void {
    open(props.url, "_blank", "noopener,noreferrer");
    setOpened(true);
  }
  return (
    <>
      <p className={classes("muted", textStyles.words)}>
        {page ? props.url : "The server's link is not a web address, so it cannot be opened."}
      </p>
      <div className="row">
        {page && (
          <Button variant={isOpened ? "secondary" : "primary"} icon={ExternalLink} onClick={visit}>
            Open {page.host}
          </Button>
        )}
        {isOpened && (
          <Button variant="primary" onClick={props.onDone}>
            Done
          </Button>
        )}
        {props.decline}
      </div>
    </>
  );
}
