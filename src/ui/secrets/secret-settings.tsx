import { KeyRound, Plus, Trash2 } from "lucide-react";
import { Fragment, type ReactNode, useState } from "react";
import { Link, useSearchParams } from "wouter";
import { modulePath, moduleTitle } from "../../domain";
import { SECRET_PREFIX } from "../../tools";
import { Button, IconButton } from "../kit/controls/button";
import { useActions } from "../kit/keyboard/actions";
import { EmptyState } from "../kit/layout/notice";
import { RowList, Section } from "../kit/layout/page";
import { attempt, showUndo } from "../kit/layout/toast";
import { useLive, useServices } from "../kit/services";
import textStyles from "../kit/text.module.css";
import { SecretDialog } from "../permissions/secret-dialog";
import { useSecretNames } from "../permissions/use-secret-names";

/** `?name=` opens the form for that secret. */
export function SecretSettings(): ReactNode {
  const { store } = useServices();
  const [search] = useSearchParams();
  const [editing, setEditing] = useState(search.get("name") ?? undefined);
  const names = useSecretNames();
  const stored = useLive(() => store.read.all("modules"), [store]);
  const add = (): void => setEditing("");
  useActions([{ label: "Add a secret", icon: KeyRound, run: add }]);
  if (!names || !stored) return null;

  async function remove(name: string): Promise<void> {
    const id = SECRET_PREFIX + name;
    const origin = (await store.vault.list(id)).find((secret) => secret.id === id)?.origin;
    const value = await store.vault.get(id, origin);
    await store.vault.delete(id);
    if (value !== undefined) showUndo(`Deleted ${name}`, () => store.vault.set(id, value, origin));
  }

  const modules = stored.filter(({ trashedAt }) => trashedAt === undefined);
  const listed = [
    ...new Set([...names, ...modules.flatMap(({ grants }) => grants?.secrets ?? [])]),
  ].sort();
  return (
    <Section
      title="Secrets"
      description="Keys and tokens for your tools and web handlers, encrypted on this device. A tool reads one only after you allow it, and the value is removed from its results and logs."
      actions={
        <Button icon={Plus} onClick={add}>
          Add a secret
        </Button>
      }
    >
      {listed.length === 0 ? (
        <EmptyState icon={KeyRound} title="No secrets yet">
          Add one here, then name it in a tool's <code>permissions.secrets</code>.
        </EmptyState>
      ) : (
        <RowList label="Secrets">
          {listed.map((name) => {
            const isSet = names.includes(name);
            const readers = modules.filter(({ grants }) => grants?.secrets.includes(name));
            return (
              <li key={name}>
                <div className="grow">
                  <div className="row">
                    <span className={textStyles.name}>{name}</span>
                    {!isSet && <span className={textStyles.badge}>Not set</span>}
                  </div>
                  <p className="muted">
                    {readers.length === 0 ? "No tool may read it" : "Granted to "}
                    {readers.map(({ id, ...module }, index) => (
                      <Fragment key={id}>
                        {index > 0 && "; "}
                        <Link href={modulePath(id)}>{moduleTitle(module)}</Link>
                      </Fragment>
                    ))}
                  </p>
                </div>
                <Button
                  aria-label={`${isSet ? "Replace" : "Set"} ${name}`}
                  onClick={() => setEditing(name)}
                >
                  {isSet ? "Replace" : "Set"}
                </Button>
                {isSet && (
                  <IconButton
                    icon={Trash2}
                    label={`Delete ${name}`}
                    onClick={() => attempt(remove(name))}
                  />
                )}
              </li>
            );
          })}
        </RowList>
      )}
      {editing !== undefined && (
        <SecretDialog initialName={editing} onClose={() => setEditing(undefined)} />
      )}
    </Section>
  );
}
