import { Ellipsis, type LucideIcon } from "lucide-react";
import {
  type ComponentProps,
  type KeyboardEvent,
  type ReactNode,
  useLayoutEffect,
  useRef,
  useState,
} from "react";
import { classes } from "../classes";
import { attempt } from "../layout/toast";
import { Button, IconButton } from "./button";
import styles from "./menu.module.css";

export interface MenuItem {
  label: string;
  icon?: LucideIcon;
  hint?: string;
  /** Further words that the command palette finds it by. */
  keywords?: string;
  danger?: boolean;
  run: () => void;
}

/** Items that are false or undefined are left out, so a list can hold conditions. */
export type MenuItems = readonly (MenuItem | "separator" | false | undefined)[];

const EDGE_PX = 8;

interface MenuProps {
  label: string;
  items: MenuItems;
  /** The box to open beside: a button's, or an empty one at the pointer. */
  anchor: Pick<DOMRect, "left" | "top" | "bottom">;
  onClose: () => void;
}

/** A menu, open for as long as it is rendered. */
export function Menu({ label, items, anchor, onClose }: MenuProps): ReactNode {
  const ref = useRef<HTMLDivElement>(null);

  useLayoutEffect(() => {
    const menu = ref.current;
    if (!menu) return;
    const opener = document.activeElement;
    menu.showPopover();
    const { width, height } = menu.getBoundingClientRect();
    const fitsBelow = anchor.bottom + height + EDGE_PX < innerHeight;
    const top = fitsBelow ? anchor.bottom + 4 : anchor.top - height - 4;
    menu.style.top = `${Math.max(EDGE_PX, top)}px`;
    menu.style.left = `${Math.max(EDGE_PX, Math.min(anchor.left, innerWidth - width - EDGE_PX))}px`;
    menu.querySelector("button")?.focus();
    return () => {
      if (menu.contains(document.activeElement) && opener instanceof HTMLElement) opener.focus();
    };
  }, [anchor]);

  function onKeyDown(event: KeyboardEvent<HTMLElement>): void {
    event.stopPropagation();
    if (event.key === "Tab") onClose();
    const buttons = [...event.currentTarget.querySelectorAll("button")];
    const current = buttons.findIndex((item) => item === document.activeElement);
    const next = { ArrowDown: current + 1, ArrowUp: current - 1, Home: 0, End: -1 }[event.key];
    if (next === undefined) return;
    event.preventDefault();
    buttons.at(next % buttons.length)?.focus();
  }

  return (
    <div
      ref={ref}
      popover="auto"
      role="menu"
      aria-label={label}
      className={styles.menu}
      onKeyDown={onKeyDown}
      onToggle={(event) => {
        if (event.newState === "closed") onClose();
      }}
    >
      {items.map((item, index) => {
        if (!item) return null;
        if (item === "separator") return <hr key={index} />;
        return (
          <button
            key={index}
            type="button"
            role="menuitem"
            tabIndex={-1}
            className={classes(item.danger && styles.danger)}
            onClick={() => {
              onClose();
              item.run();
            }}
          >
            {item.icon && <item.icon aria-hidden />}
            <span className="grow truncate">{item.label}</span>
            {item.hint && (
              <span className="muted" aria-hidden>
                {item.hint}
              </span>
            )}
          </button>
        );
      })}
    </div>
  );
}

export function MenuButton({
  label,
  icon = Ellipsis,
  items,
  className,
  words,
}: {
  label: string;
  /** Shown beside the icon. */
  words?: string;
  /** A function is called each time that the menu opens. */
  items: MenuItems | (() => Promise<MenuItems>);
  icon?: LucideIcon;
  className?: string;
}): ReactNode {
  const [anchor, setAnchor] = useState<DOMRect>();
  const [loaded, setLoaded] = useState<MenuItems>([]);
  async function open(box: DOMRect): Promise<void> {
    if (typeof items === "function") setLoaded(await items());
    setAnchor(box);
  }
  // Pressing the button dismisses an open menu before the click arrives, which must not reopen it.
  const wasOpen = useRef(false);
  const opener: Pick<
    ComponentProps<"button">,
    "className" | "aria-haspopup" | "aria-expanded" | "onPointerDown" | "onClick"
  > = {
    className,
    "aria-haspopup": "menu",
    "aria-expanded": anchor !== undefined,
    onPointerDown: () => (wasOpen.current = anchor !== undefined),
    onClick(event) {
      if (wasOpen.current) setAnchor(undefined);
      else attempt(open(event.currentTarget.getBoundingClientRect()));
      wasOpen.current = false;
    },
  };
  return (
    <>
      {words ? (
        <Button variant="ghost" icon={icon} title={label} {...opener}>
          {words}
        </Button>
      ) : (
        <IconButton icon={icon} label={label} {...opener} />
      )}
      {anchor && (
        <Menu
          label={label}
          items={typeof items === "function" ? loaded : items}
          anchor={anchor}
          onClose={() => setAnchor(undefined)}
        />
      )}
    </>
  );
}
