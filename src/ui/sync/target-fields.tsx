import { FolderOpen } from "lucide-react";
import type { ChangeEvent, ReactNode } from "react";
import { canPickFolder, pickFolder } from "../../lib";
import { EXAMPLE_ADDRESSES, type Target } from "../../sync";
import { Button } from "../kit/controls/button";
import { Choice, Field } from "../kit/controls/field";
import { Notice } from "../kit/layout/notice";
import { attempt } from "../kit/layout/toast";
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
  { value: "folder", label: "Folder" },
] as const;

const WORDS = {
  s3: {
    hint: "The endpoint and the bucket, at Amazon, Cloudflare R2, Backblaze B2, MinIO or the like.",
    user: "Access key ID",
    password: "Secret access key",
  },
  webdav: {
    hint: "A folder on your server. At Nextcloud it is https://HOST/remote.php/dav/files/USER/FOLDER.",
    user: "User",
    password: "Password",
  },
};

interface TargetFieldsProps {
  target: Target;
  onChange: (target: Target) => void;
  isRevealed: boolean;
}

export function TargetFields(props: TargetFieldsProps): ReactNode {
  const { target, onChange } = props;
  return (
    <>
      <Choice
        label="Storage"
        options={KINDS}
        value={target.kind}
        onChange={(kind) => onChange({ ...target, kind })}
      />
      {target.kind === "folder" ? (
        <FolderField {...props} />
      ) : (
        <ServerFields {...props} kind={target.kind} />
      )}
    </>
  );
}

function FolderField({ target, onChange }: TargetFieldsProps): ReactNode {
  if (!canPickFolder())
    return (
      <Notice>
        This browser does not let a page write to a folder. Chrome and Edge on a computer do.
      </Notice>
    );
  async function choose(): Promise<void> {
    const folder = await pickFolder("sync", "readwrite");
    if (folder) onChange({ ...target, folder });
  }
  return (
    <>
      <div className="row">
        <Button icon={FolderOpen} onClick={() => attempt(choose())}>
          {target.folder ? "Change folder" : "Choose a folder"}
        </Button>
        <strong aria-live="polite" className="truncate">
          {target.folder?.name}
        </strong>
      </div>
      <p className="muted">
        One that Syncthing, iCloud Drive, Dropbox or the like keeps on each of your computers. If
        another device syncs already, wait until its whittle-sync folder has arrived here.
      </p>
    </>
  );
}

function ServerFields(props: TargetFieldsProps & { kind: keyof typeof WORDS }): ReactNode {
  const { target, onChange, isRevealed, kind } = props;
  const words = WORDS[kind];
  const bound = (field: "address" | "user" | "password" | "region"): object => ({
    ...VERBATIM,
    value: target[field],
    onChange: (event: ChangeEvent<HTMLInputElement>) =>
      onChange({ ...target, [field]: event.target.value }),
  });
  return (
    <>
      <Field
        label="Address"
        hint={`${words.hint} Or paste the link from a device that already syncs.`}
      >
        <input {...bound("address")} inputMode="url" placeholder={EXAMPLE_ADDRESSES[kind]} />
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
        <Field label="Region" hint="Needed only if neither the address nor the server names it.">
          <input {...bound("region")} placeholder="Automatic" />
        </Field>
      )}
    </>
  );
}
