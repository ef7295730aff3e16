import { Download, FileText, QrCode as QrIcon, Share2 } from "lucide-react";
import { type ReactNode, useEffect, useMemo, useState } from "react";
import {
  EVERYTHING,
  gather,
  type LinkBase,
  narrow,
  readLinkBase,
  type Share,
  type Subject,
  toBundle,
  toFile,
  toLink,
} from "../../exchange/share";
import { formatBytes, ok } from "../../lib";
import { Button } from "../kit/controls/button";
import { CopyButton } from "../kit/controls/copy-button";
import { Field } from "../kit/controls/field";
import { QR_MAX_CHARS, QrCode } from "../kit/controls/qr-code";
import { Dialog } from "../kit/dialogs/dialog";
import { Notice, Spinner } from "../kit/layout/notice";
import { attempt } from "../kit/layout/toast";
import { useLoaded, useServices } from "../kit/services";
import { reveal } from "../live/link-field";
import { LiveSection } from "../live/live-section";
import { ObstacleNotice } from "../live/obstacle-notice";
import { Contents } from "./contents";
import { KeyWarning } from "./key-warning";
import { nounOf, saveAs, titleOf, toolNames } from "./share-names";
import styles from "./share.module.css";
import { useShortLinks } from "./short/use-short-links";

/** Deriving a key is slow on purpose, so it waits for a pause in the typing. */
const TYPING_PAUSE_MS = 300;

/** Discord takes no longer message, and Slack and mail programs follow not far above. */
const LONG_LINK_CHARS = 2000;

export function ShareDialog({
  subject,
  onClose,
}: {
  subject: Subject;
  onClose: () => void;
}): ReactNode {
  const { store, config, baseUrl } = useServices();
  const { table, id } = subject;
  const loaded = useLoaded(async () => {
    const [whole, base] = await Promise.all([
      gather(store, { table, id }),
      readLinkBase(store, config, baseUrl),
    ]);
    return { whole, base };
  }, [store, config, baseUrl, table, id]);
  return (
    <Dialog
      title={loaded?.whole ? `Share this ${nounOf(loaded.whole)}` : "Share"}
      onClose={onClose}
    >
      {!loaded && <Spinner />}
      {loaded && !loaded.whole && (
        <Notice tone="error">This has been deleted, so there is nothing to share.</Notice>
      )}
      {loaded?.whole && <ShareForm subject={subject} whole={loaded.whole} base={loaded.base} />}
    </Dialog>
  );
}

function ShareForm({
  subject,
  whole,
  base,
}: {
  subject: Subject;
  whole: Share;
  base: LinkBase;
}): ReactNode {
  const [choices, setChoices] = useState({ ...EVERYTHING, allBranches: false });
  const [typed, setTyped] = useState("");
  const [password, setPassword] = useState("");
  const [qrLink, setQrLink] = useState<string>();
  useEffect(() => {
    const timer = setTimeout(setPassword, TYPING_PAUSE_MS, typed);
    return () => clearTimeout(timer);
  }, [typed]);

  const share = useMemo(() => narrow(whole, choices), [whole, choices]);
  const made = useLoaded(
    async () => toLink(base.url, await toBundle(share), password),
    [base, share, password],
  );
  // A link made for other choices or another password is never on offer.
  const link = made?.ok && typed === password ? made.value : undefined;
  const qrShown = link !== undefined && link === qrLink;
  const isBlocked = base.obstacles.length > 0;
  const isLong = made?.ok === false || (link?.length ?? 0) > LONG_LINK_CHARS;
  // A page cannot be locked, so it is not on offer beside a password.
  const hasPage = isBlocked && !!whole.chat && !typed;
  const short = useShortLinks(
    { base: base.url, subject, title: titleOf(whole), choices, password: typed },
    isLong && !isBlocked,
  );

  async function saveFile(): Promise<void> {
    // The name of a locked file must not give away its title.
    saveAs(
      typed ? "Shared" : titleOf(share),
      "whittle.json",
      await toFile(await toBundle(share), typed),
    );
  }
  async function savePage(): Promise<void> {
    const { toHtmlPage } = await import("./html-page");
    const html = await toHtmlPage(narrow(whole, { ...choices, allBranches: false, tools: false }));
    saveAs(titleOf(share), "html", ok(new Blob([html], { type: "text/html;charset=utf-8" })));
  }
  function openShareSheet(url: string): Promise<void> {
    return navigator
      .share({ title: password ? undefined : titleOf(share), url })
      .catch((error: unknown) => {
        if (!(error instanceof DOMException && error.name === "AbortError")) throw error;
      });
  }

  const fileButton = (
    <Button
      icon={Download}
      variant={isBlocked && !hasPage ? "primary" : "secondary"}
      onClick={() => attempt(saveFile())}
    >
      Save as a file
    </Button>
  );
  return (
    <>
      <KeyWarning share={share} />
      {isBlocked && (
        <ObstacleNotice
          base={base}
          advice={
            hasPage
              ? "A web page opens in any browser, and Whittle can import it."
              : "A file opens with Import in Whittle."
          }
        >
          {hasPage && (
            <Button icon={FileText} variant="primary" onClick={() => attempt(savePage())}>
              Save as a web page
            </Button>
          )}
          {fileButton}
        </ObstacleNotice>
      )}
      {made?.ok === false ? (
        <Notice tone="warning">
          This is too large for a link. {made.error} Make a short link, or send it as a file, which
          opens with Import in Settings → Data.
        </Notice>
      ) : link === undefined ? (
        <Field key="packing" label="Making the link…" hint="It takes a moment.">
          <input disabled />
        </Field>
      ) : (
        <Field label="Share link" hint={describe(link)}>
          <input readOnly value={link} onFocus={(event) => event.target.select()} />
        </Field>
      )}
      <div className="row">
        {link && <CopyButton worded label="Copy link" text={link} />}
        {link && "share" in navigator && (
          <Button icon={Share2} onClick={() => attempt(openShareSheet(link))}>
            Send to…
          </Button>
        )}
        {link && link.length <= QR_MAX_CHARS && (
          <Button
            icon={QrIcon}
            aria-pressed={qrShown}
            onClick={() => setQrLink(qrShown ? undefined : link)}
          >
            QR code
          </Button>
        )}
        {short.button}
        {!isBlocked && fileButton}
      </div>
      {qrShown && (
        <div ref={reveal} className={styles.code}>
          <QrCode text={link} label="QR code of the link" />
        </div>
      )}
      {short.cards}
      {whole.chat || whole.prompt ? (
        <Contents whole={whole} choices={choices} onChange={setChoices} />
      ) : whole.document ? (
        <p>
          The link holds the title and the present text. Earlier versions and proposed changes stay
          here.
        </p>
      ) : (
        <p>
          The link holds the source of {toolNames(whole.modules)}. Its permissions, secrets and
          stored data stay here.
        </p>
      )}
      <Field
        label="Password"
        hint="Optional. It encrypts the link. Send the password some other way."
      >
        <input
          type="password"
          autoComplete="new-password"
          value={typed}
          onChange={(event) => setTyped(event.target.value)}
        />
      </Field>
      {whole.chat && !whole.chat.temporary && (
        <LiveSection hasPassword={!!typed} chatId={subject.id} base={base} choices={choices} />
      )}
    </>
  );
}

function describe(link: string): string {
  const advice =
    link.length > LONG_LINK_CHARS
      ? "Some apps cut links this long; a short link or a file is safer."
      : "It is a copy as of now, and nothing is uploaded.";
  return `${formatBytes(link.length)}. ${advice}`;
}
