import { Keyboard } from "lucide-react";
import type { ReactNode } from "react";
import { autoTitle, defaultSystemPrompt } from "../../domain";
import { typeDefaultPrompt } from "../../library";
import { Button } from "../kit/controls/button";
import { Choice, Switch } from "../kit/controls/field";
import { overlay } from "../kit/keyboard/overlay";
import { SHORTCUTS, shortcutText } from "../kit/keyboard/shortcut-keys";
import { Section } from "../kit/layout/page";
import { attempt } from "../kit/layout/toast";
import { useLive, useServices, useSetting } from "../kit/services";
import { useSignal } from "../kit/use-signal";
import { StoredPromptField } from "../prompts/stored-prompt-field";
import { appearance, APPEARANCES, changeAppearance } from "./appearance";
import styles from "./general-settings.module.css";
import { OfferedPrompt } from "./offered-prompt";
import { StandardSet } from "./standard-set";

const labelled = <T extends string>(value: T): { value: T; label: string } => ({
  value,
  label: value.charAt(0).toUpperCase() + value.slice(1),
});

export function GeneralSettings(): ReactNode {
  const { store, config } = useServices();
  const look = useSignal(appearance);
  const [titles, setTitles] = useSetting(autoTitle);
  const systemPrompt = useLive(() => store.read.setting(defaultSystemPrompt), [store]);
  if (systemPrompt === undefined) return null;

  return (
    <>
      <Section title="Appearance" description="For this device.">
        <div className={styles.choices}>
          <Choice
            label="Theme"
            options={APPEARANCES.theme.map(labelled)}
            value={look.theme}
            onChange={(theme) => attempt(changeAppearance({ theme }))}
          />
          <Choice
            label="Text size"
            options={(["small", "medium", "large"] as const).map(labelled)}
            value={look.size}
            onChange={(size) => attempt(changeAppearance({ size }))}
          />
          <fieldset className={styles.accents}>
            <legend>Accent</legend>
            {APPEARANCES.accent.map(labelled).map(({ value, label }) => (
              <input
                key={value}
                type="radio"
                name="accent"
                aria-label={label}
                title={label}
                data-accent={value}
                checked={value === look.accent}
                onChange={() => attempt(changeAppearance({ accent: value }))}
              />
            ))}
          </fieldset>
        </div>
      </Section>
      <Section title="New chats">
        <OfferedPrompt />
        <StoredPromptField
          label="Default system prompt"
          hint="Each new chat starts with it. Changes are kept as you type."
          placeholder="Answer briefly, and use metric units."
          ownerId={defaultSystemPrompt.id}
          stored={systemPrompt}
          store={(text) => typeDefaultPrompt(store, text)}
        />
        <StandardSet />
        <Switch
          label="Name chats automatically"
          hint="The model writes a title after its first answer, which costs one short request."
          checked={titles ?? config.autoTitle}
          onChange={setTitles}
        />
      </Section>
      <Section
        title="Keyboard"
        description={`${shortcutText(SHORTCUTS.palette)} finds any action, chat, tool or model.`}
        actions={
          <Button icon={Keyboard} onClick={() => overlay.set("sheet")}>
            Show shortcuts
          </Button>
        }
      />
    </>
  );
}
