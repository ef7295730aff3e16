import type { LucideIcon } from "lucide-react";
import type { ComponentProps, ReactNode } from "react";
import { Link, useLocation } from "wouter";
import { shortcutText } from "../keyboard/shortcut-keys";
import styles from "./sidebar-link.module.css";

interface SidebarLinkProps extends Omit<ComponentProps<"a">, "ref"> {
  href: string;
  icon: LucideIcon;
  shortcut?: string;
}

export function SidebarLink({
  icon: Icon,
  shortcut,
  children,
  ...rest
}: SidebarLinkProps): ReactNode {
  const [path] = useLocation();
  const current = path === rest.href || path.startsWith(`${rest.href}/`);
  return (
    <Link className={styles.link} aria-current={current ? "page" : undefined} {...rest}>
      <Icon aria-hidden />
      <bdi className="truncate">{children}</bdi>
      {shortcut && <kbd aria-hidden>{shortcutText(shortcut)}</kbd>}
    </Link>
  );
}
