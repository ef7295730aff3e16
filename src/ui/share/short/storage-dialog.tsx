import { type ChangeEvent, type ReactNode, useState } from "react";
import { cleanBase, LINK_FOLDER, type LinkStorage, setLinkStorage } from "../../../exchange/share";
import { fail, ok, type Result } from "../../../lib";
import { corsRules, EXAMPLE_ADDRESSES } from "../../../sync";
import { cleanTarget } from "../../../sync/bucket";
import { Choice, Field } from "../../kit/controls/field";
import { FormDialog } from "../../kit/dialogs/form-dialog";
import { Notice } from "../../kit/layout/notice";
import { useServices } from "../../kit/services";
import styles from "../share.module.css";

const GITHUB_API = "https://api.github.com/";
const KINDS = [
  { value: "gist", label: "GitHub gist" },
  { value: "s3", label: "S3 bucket" },
] as const;

type Typed = LinkStorage & { password: string };
const BLANK: Typed = {
  kind: "gist",
  address: "",
  user: "",
  password: "",
  region: "",
  publicAddress: "",
};

function cleaned(typed: Typed): Result<Typed> {
  const web = cleanBase(typed.kind === "gist" ? typed.address || GITHUB_API : typed.publicAddress);
  if (!web.ok) return web;
  if (typed.kind === "s3") {
    const target = cleanTarget({ ...typed, kind: "s3" });
    return target.ok ? ok({ ...target.value, kind: "s3", publicAddress: web.value }) : target;
  }
  const password = typed.password.trim();
  return /^[\x21-\x7e]+$/.test(password)
    ? ok({ ...BLANK, address: web.value || GITHUB_API, password })
    : fail("Paste the token as GitHub shows it.");
}

interface StorageDialogProps {
  current: LinkStorage | undefined;
  onSaved?: (storage: LinkStorage) => void;
  onClose: () => void;
}

/** Where the encrypted files of short links go. */
export function StorageDialog({ current, onSaved, onClose }: StorageDialogProps): ReactNode {
  const { store } = useServices();
  const [typed, setTyped] = useState<Typed>({ ...BLANK, ...current });
  const [error, setError] = useState<string>();
  const bound = (field: Exclude<keyof Typed, "kind">): object => ({
    autoComplete: "off",
    autoCapitalize: "none",
    spellCheck: false,
    value: typed[field],
    onChange: (event: ChangeEvent<HTMLInputElement>) =>
      setTyped({ ...typed, [field]: event.target.value }),
  });

  async function save(): Promise<void> {
    const result = cleaned(typed);
    if (!result.ok) return setError(result.error);
    const { password, ...storage } = result.value;
    await setLinkStorage(store, { storage, password });
    onClose();
    onSaved?.(storage);
  }

  return (
    <FormDialog title="Storage for short links" action="Save" onSubmit={save} onClose={onClose}>
      <p className="muted">
        A short link points at an encrypted file in a place of yours. Its key is in the link, so
        that place cannot read it.
      </p>
      <Choice
        label="Kind"
        options={KINDS}
        value={typed.kind}
        onChange={(kind) => setTyped({ ...BLANK, kind })}
      />
      {typed.kind === "gist" ? (
        <>
          <Field
            label="Token"
            hint="A personal access token from GitHub that may write gists, and nothing else."
          >
            <input {...bound("password")} type="password" />
          </Field>
          <Field label="API address" hint="Needed only for GitHub Enterprise.">
            <input {...bound("address")} inputMode="url" placeholder={GITHUB_API} />
          </Field>
        </>
      ) : (
        <>
          <Field label="Address" hint="The endpoint and the bucket.">
            <input {...bound("address")} inputMode="url" placeholder={EXAMPLE_ADDRESSES.s3} />
          </Field>
          <Field label="Access key ID">
            <input {...bound("user")} />
          </Field>
          <Field label="Secret access key">
            <input {...bound("password")} type="password" />
          </Field>
          <Field label="Region">
            <input {...bound("region")} placeholder="Automatic" />
          </Field>
          <Field
            label="Address for readers"
            hint="Needed only if strangers read the bucket elsewhere, as at Cloudflare R2."
          >
            <input {...bound("publicAddress")} inputMode="url" placeholder="The same" />
          </Field>
          <BucketRules address={typed.address} />
        </>
      )}
      {error && <Notice tone="error">{error}</Notice>}
    </FormDialog>
  );
}

/** Readers come from any copy of the app, so the rule names no origin. Writing still takes the secret key. */
function BucketRules({ address }: { address: string }): ReactNode {
  const [rule] = [address, EXAMPLE_ADDRESSES.s3].flatMap((one) =>
    corsRules({ kind: "s3", address: one }, "*"),
  );
  return (
    <details className={styles.source}>
      <summary>What the bucket must allow</summary>
      <p>
        Anyone must be able to read the objects in {LINK_FOLDER}/, and the bucket needs this CORS
        policy.
      </p>
      <pre role="group" aria-label="CORS policy" tabIndex={0} data-code>
        {rule?.text}
      </pre>
    </details>
  );
}
