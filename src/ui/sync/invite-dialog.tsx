import type { ReactNode } from "react";
import { isLoopbackHost } from "../../lib";
import type { Connection } from "../../sync";
import { CopyButton } from "../kit/controls/copy-button";
import { Field } from "../kit/controls/field";
import { QR_MAX_CHARS, QrCode } from "../kit/controls/qr-code";
import { Dialog } from "../kit/dialogs/dialog";
import { useServices } from "../kit/services";
import styles from "./sync.module.css";

export function InviteDialog({
  connection,
  onClose,
}: {
  connection: Connection;
  onClose: () => void;
}): ReactNode {
  const { baseUrl } = useServices();
  const link = new URL(`settings/sync${connection.invitation}`, baseUrl).href;
  const isLocal = isLoopbackHost(baseUrl.hostname);
  return (
    <Dialog
      title="Add a device"
      onClose={onClose}
      actions={<CopyButton text={link} label="Copy link" worded />}
    >
      <div className="stack">
        <p>
          {isLocal
            ? "This copy of Whittle runs on this computer only. Open the other device's own, paste the link as the address in Settings → Sync, then enter your passphrase."
            : "Scan the code or open the link on the other device, then enter your passphrase there."}
        </p>
        {link.length <= QR_MAX_CHARS && (
          <div className={styles.code}>
            <QrCode text={link} label="QR code of the link" />
          </div>
        )}
        <Field
          label="Join link"
          hint="It holds the storage's credentials, encrypted under your passphrase. Keep it to yourself."
        >
          <input readOnly value={link} onFocus={(event) => event.target.select()} />
        </Field>
      </div>
    </Dialog>
  );
}
