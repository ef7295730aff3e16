import type { ComponentProps, ReactNode } from "react";
import { Link } from "wouter";
import { chatPath, type Source, webAddressOf } from "../../../domain";

type SourceLinkProps = Omit<ComponentProps<"a">, "href" | "ref"> & { source: Source };

/** A link to a page or a message. Any other source, such as a file, has nowhere to lead. */
export function SourceLink({ source, ...props }: SourceLinkProps): ReactNode {
  const address = webAddressOf(source);
  if (address)
    return <a {...props} href={address.href} target="_blank" rel="noopener noreferrer" />;
  if (source.chatId) return <Link {...props} href={chatPath(source.chatId, source.messageId)} />;
  return <span {...props} role={props.tabIndex === undefined ? undefined : "button"} />;
}
