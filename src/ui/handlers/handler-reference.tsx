import { Fragment, type ReactNode } from "react";
import { Section } from "../kit/layout/page";
import styles from "./handlers.module.css";

const FIELDS = {
  handler_url: "Where the message goes. /proxy fetches the page that the message names.",
  match: "A regular expression.",
  method: "GET (the default) sends ?message=. POST sends JSON with message and env.",
  "options.multiline": "Lets ^ and $ match on every line.",
  "options.user_input": "Set it to false to leave your own messages alone.",
  "options.model_output": "Puts a button on matching answers, which sends them when you click it.",
  "options.env": "A list of name and value, for POST. $NAME in a value is one of your secrets.",
};

export function HandlerReference(): ReactNode {
  return (
    <Section title="Fields" description="Separate handlers with a line of three dashes.">
      <dl className={styles.reference}>
        {Object.entries(FIELDS).map(([name, meaning]) => (
          <Fragment key={name}>
            <dt>
              <code>{name}</code>
            </dt>
            <dd>{meaning}</dd>
          </Fragment>
        ))}
      </dl>
    </Section>
  );
}
