import { type ReactNode, useState } from "react";
import { useLocation } from "wouter";
import { fragmentIn } from "../../exchange/share";
import { Button } from "../kit/controls/button";
import { Field } from "../kit/controls/field";
import { Form } from "../kit/controls/form";
import { handedShare } from "./handed-share";
import styles from "./share.module.css";

/** Opens a share link by hand, for an installed app that links cannot reach. */
export function PasteLink(): ReactNode {
  const [, navigate] = useLocation();
  const [text, setText] = useState("");
  const [error, setError] = useState<string>();

  function open(): void {
    const gist = /\/c\/[\w.-]+\/[\w.-]+$/.exec(text.trim().slice(-300))?.[0];
    if (gist && !text.includes("#")) return navigate(gist);
    const fragment = fragmentIn(text);
    if (text.includes("/live#")) return navigate(`/live#${fragment}`);
    if (!/^\d+\./.test(fragment))
      return setError("That is not a share link. One has /share# in it, followed by a long code.");
    handedShare.set({ kind: "link", fragment });
    navigate("/share");
  }

  return (
    <Form onSubmit={open}>
      <div className={styles.inline}>
        <Field label="Paste a link" error={error}>
          <input
            inputMode="url"
            autoComplete="off"
            placeholder="https://…/share#…"
            value={text}
            onChange={(event) => {
              setText(event.target.value);
              setError(undefined);
            }}
          />
        </Field>
        <Button type="submit" disabled={!text.trim()}>
          Open
        </Button>
      </div>
    </Form>
  );
}
