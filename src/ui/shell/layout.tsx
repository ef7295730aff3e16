import { type ReactNode, useCallback, useEffect, useMemo, useState } from "react";
import { useLocation } from "wouter";
import { useFeatures } from "../feature/feature";
import { useModal } from "../kit/dialogs/use-modal";
import { useActions } from "../kit/keyboard/actions";
import { ErrorBoundary } from "../kit/layout/error-boundary";
import { PageHeader, SidebarContext } from "../kit/layout/page";
import { ChatScope } from "../kit/services";
import { NARROW, useMedia } from "../kit/use-media";
import { Crash } from "./crash";
import styles from "./layout.module.css";
import { Sidebar } from "./sidebar";

/** The sidebar beside the screen, or in a drawer over it on a phone. */
export function Layout({ children }: { children: ReactNode }): ReactNode {
  const features = useFeatures();
  const narrow = useMedia(NARROW);
  const [path] = useLocation();
  const [docked, setDocked] = useState(true);
  const [drawn, setDrawn] = useState(false);
  useEffect(() => setDrawn(false), [path, narrow]);

  const open = narrow ? drawn : docked;
  const toggle = useCallback(() => (narrow ? setDrawn : setDocked)((was) => !was), [narrow]);
  const context = useMemo(() => ({ open, toggle }), [open, toggle]);
  useActions([{ label: "Show or hide the sidebar", shortcut: "Mod+Shift+S", run: toggle }]);

  const sidebar = (
    <ErrorBoundary fallback={(error) => <Crash error={error} />}>
      <Sidebar />
    </ErrorBoundary>
  );
  return (
    <SidebarContext value={context}>
      <div className={styles.layout}>
        {open && narrow && <Drawer onClose={toggle}>{sidebar}</Drawer>}
        {open && !narrow && (
          <aside aria-label="Sidebar" className={styles.sidebar}>
            {sidebar}
          </aside>
        )}
        <main className={styles.main}>
          {features.map(
            ({ Banner }, index) =>
              Banner && (
                <ErrorBoundary key={index} fallback={() => null}>
                  <Banner />
                </ErrorBoundary>
              ),
          )}
          <ErrorBoundary resetKey={path} fallback={crashedScreen}>
            {children}
          </ErrorBoundary>
        </main>
        {features.map(
          ({ Pane }, index) =>
            Pane && (
              <ErrorBoundary key={index} resetKey={path} fallback={() => null}>
                <ChatScope>
                  <Pane />
                </ChatScope>
              </ErrorBoundary>
            ),
        )}
      </div>
    </SidebarContext>
  );
}

/** The header stays, since on a phone it is the only way to the sidebar. */
function crashedScreen(error: unknown): ReactNode {
  return (
    <>
      <PageHeader title="Something went wrong" />
      <Crash error={error} />
    </>
  );
}

function Drawer({ onClose, children }: { onClose: () => void; children: ReactNode }): ReactNode {
  const ref = useModal();
  return (
    <dialog
      ref={ref}
      aria-label="Sidebar"
      className={styles.drawer}
      onCancel={(event) => {
        if (event.target === event.currentTarget) onClose();
      }}
      onClick={({ target, currentTarget }) => {
        // A link to the screen that is already open changes no route, and must close it too.
        if (target === currentTarget || (target as Element).closest("a")) onClose();
      }}
    >
      <div className={styles.sidebar}>{children}</div>
    </dialog>
  );
}
