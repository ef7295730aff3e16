import { type ReactNode, useState } from "react";
import type { Setting } from "../../domain";
import {
  cleanBase,
  linkStorage,
  ownShareBase,
  setLinkStorage,
  shortLinks,
} from "../../exchange/share";
import { fail, ok, type Result } from "../../lib";
import { isRelayAddress, ownRelay } from "../../rooms";
import { Button } from "../kit/controls/button";
import { Field } from "../kit/controls/field";
import { Form } from "../kit/controls/form";
import { Section } from "../kit/layout/page";
import { attempt } from "../kit/layout/toast";
import { useServices, useSetting } from "../kit/services";
import styles from "./share.module.css";
import { LinkCard } from "./short/link-card";
import { StorageDialog } from "./short/storage-dialog";

function cleanRelay(typed: string): Result<string> {
  const address = typed.trim();
  return !address || isRelayAddress(address)
    ? ok(address)
    : fail("Enter an address that starts with wss:// or ws://.");
}

export function SharingSettings(): ReactNode {
  const { store, config, baseUrl } = useServices();
  const [storage] = useSetting(linkStorage);
  const [links] = useSetting(shortLinks);
  const [isChoosing, setChoosing] = useState(false);
  return (
    <>
      <Section title="Links and live chats">
        <AddressSetting
          setting={ownShareBase}
          clean={cleanBase}
          label="Public address"
          placeholder={config.shareBase ?? baseUrl.href}
          hint="A copy of Whittle that others can open. Links point at it, and its code reads them, so name one that you trust."
        />
        <AddressSetting
          setting={ownRelay}
          clean={cleanRelay}
          label="Relay"
          placeholder={config.relay ?? "This site's own"}
          hint="An MQTT broker that takes WebSockets, for the live chats that you start. It cannot read them."
        />
      </Section>
      <Section
        title="Short links"
        description={
          storage
            ? `Their encrypted files go to ${storage.kind === "gist" ? "your gists" : `your bucket at ${new URL(storage.address).host}`}.`
            : "A short link keeps its encrypted file in a gist or an S3 bucket of yours, and can be updated and withdrawn."
        }
        actions={
          <div className="row">
            {storage && (
              <Button variant="ghost" onClick={() => attempt(setLinkStorage(store))}>
                Forget
              </Button>
            )}
            <Button onClick={() => setChoosing(true)}>
              {storage ? "Change the storage" : "Choose a storage"}
            </Button>
          </div>
        }
      >
        {links.length === 0 ? (
          <p className="muted">You have none. Make one from Share in a chat.</p>
        ) : (
          <ul aria-label="Short links" className={styles.links}>
            {links.map((link) => (
              <li key={link.id}>
                <LinkCard link={link} label={link.title} />
              </li>
            ))}
          </ul>
        )}
      </Section>
      {isChoosing && <StorageDialog current={storage} onClose={() => setChoosing(false)} />}
    </>
  );
}

function AddressSetting(props: {
  setting: Setting<string>;
  clean: (typed: string) => Result<string>;
  label: string;
  placeholder: string;
  hint: string;
}): ReactNode {
  const { setting, clean, label, placeholder, hint } = props;
  const [stored, store] = useSetting(setting);
  const [typed, setTyped] = useState<string>();
  const [error, setError] = useState<string>();
  function save(): void {
    const result = clean(typed ?? stored);
    setError(result.ok ? undefined : result.error);
    if (!result.ok) return;
    setTyped(result.value);
    store(result.value);
  }
  return (
    <Form onSubmit={save}>
      <div className={styles.inline}>
        <Field {...{ label, hint, error }}>
          <input
            inputMode="url"
            autoComplete="off"
            placeholder={placeholder}
            value={typed ?? stored}
            onChange={(event) => setTyped(event.target.value)}
          />
        </Field>
        <Button
          type="submit"
          aria-label={`Save the ${label.toLowerCase()}`}
          disabled={(typed ?? stored) === stored}
        >
          Save
        </Button>
      </div>
    </Form>
  );
}
