import type { ChangeEvent, ReactNode } from "react";
import { EXAMPLE_ADDRESSES, type Target } from "../../sync";
import { Choice, Field } from "../kit/controls/field";
import styles from "./sync.module.css";

/** For text that a phone's keyboard must not improve, nor a browser fill in. */
export const VERBATIM = {
  autoComplete: "off",
  autoCapitalize: "none",
  autoCorrect: "off",
  spellCheck: false,
} as const;

const KINDS = [
  { value: "s3", label: "S3" },
  { value: "webdav", label: "WebDAV" },
] as const;

const WORDS = {
  s3: {
    hint: "The endpoint and the bucket, at Amazon, Cloudflare R2, Backblaze B2, MinIO or the like.",
    user: "Access key ID",
    password: "Secret access key",
  },
  webdav: { hint: "A folder on your server.", user: "User", password: "Password" },
};

interface TargetFieldsProps {
  target: Target;
  onChange: (target: Target) => void;
  isRevealed: boolean;
}

export function TargetFields({ target, onChange, isRevealed }: TargetFieldsProps): ReactNode {
  const words = WORDS[target.kind];
  const bound = (field: Exclude<keyof Target, "kind">): object => ({
    ...VERBATIM,
    value: target[field],
    onChange: (event: ChangeEvent<HTMLInputElement>) =>
      onChange({ ...target, [field]: event.target.value }),
  });
  return (
    <>
      <Choice
        label="Storage"
        options={KINDS}
        value={target.kind}
        onChange={(kind) => onChange({ ...target, kind })}
      />
      <Field
        label="Address"
        hint={`${words.hint} Or paste the link from a device that already syncs.`}
      >
        <input {...bound("address")} inputMode="url" placeholder={EXAMPLE_ADDRESSES[target.kind]} />
      </Field>
      <div className={styles.pair}>
        <Field label={words.user}>
          <input {...bound("user")} />
        </Field>
        <Field label={words.password}>
          <input {...bound("password")} type={isRevealed ? "text" : "password"} />
        </Field>
      </div>
      {target.kind === "s3" && (
        <Field
          label="Region"
          hint="Needed only if the server has one that its address does not name."
        >
          <input {...bound("region")} placeholder="Automatic" />
        </Field>
      )}
    </>
  );
}
