import { Command, Keyboard, List, PanelLeft, Settings } from "lucide-react";
import { type ReactNode, useContext, useRef } from "react";
import { ChatList } from "../chat-list/chat-list";
import { useFeatureContext, useFeatures } from "../feature/feature";
import { IconButton } from "../kit/controls/button";
import { MenuButton } from "../kit/controls/menu";
import { useActions } from "../kit/keyboard/actions";
import { overlay } from "../kit/keyboard/overlay";
import { SHORTCUTS, shortcutText } from "../kit/keyboard/shortcut-keys";
import { SidebarContext } from "../kit/layout/page";
import { SidebarLink } from "../kit/layout/sidebar-link";
import { useSignalOrThrow } from "../kit/use-signal";
import styles from "./sidebar.module.css";

export function Sidebar(): ReactNode {
  const context = useFeatureContext();
  const {
    services: { baseUrl, listings },
    navigate,
  } = context;
  const parts = useFeatures().flatMap(({ sidebar }) => sidebar ?? []);
  const { toggle } = useContext(SidebarContext);

  const recent = useSignalOrThrow(listings.recent);

  const list = useRef<HTMLDivElement>(null);
  useActions([
    {
      label: "Go to the list of chats",
      icon: List,
      shortcut: SHORTCUTS.chatList,
      run: () => list.current?.querySelector<HTMLElement>("[data-cursor]")?.focus(),
    },
  ]);

  return (
    <>
      <div className={styles.brand}>
        <img src={new URL("icon.svg", baseUrl).href} alt="" width={20} height={20} />
        <span className="grow">Whittle</span>
        <IconButton icon={PanelLeft} label="Hide sidebar" onClick={toggle} />
      </div>
      <nav aria-label="Main" className={styles.links}>
        {parts
          .flatMap(({ links = [] }) => links)
          .map(({ label, onClick, ...link }) => (
            <SidebarLink key={label} {...link} onClick={() => onClick?.(context)}>
              {label}
            </SidebarLink>
          ))}
      </nav>
      {parts.map(({ Section }, index) => Section && <Section key={index} />)}
      <div ref={list} className={styles.chats}>
        <ChatList label="Chats" chats={recent.chats} rest={recent.rest}>
          {!recent.rest && <p className={styles.empty}>Your chats will be listed here.</p>}
        </ChatList>
      </div>
      <div className={styles.foot}>
        {parts.map(({ Status }, index) => Status && <Status key={index} />)}
        <div className={styles.settings}>
          <SidebarLink href="/settings" icon={Settings}>
            Settings
          </SidebarLink>
          <MenuButton
            label="More"
            items={[
              ...parts
                .flatMap(({ more = [] }) => more)
                .map(({ label, icon, href }) => ({ label, icon, run: () => navigate(href) })),
              "separator",
              {
                label: "Command palette",
                icon: Command,
                hint: shortcutText(SHORTCUTS.palette),
                run: () => overlay.set("palette"),
              },
              {
                label: "Keyboard shortcuts",
                icon: Keyboard,
                hint: shortcutText(SHORTCUTS.sheet),
                run: () => overlay.set("sheet"),
              },
            ]}
          />
        </div>
      </div>
    </>
  );
}
