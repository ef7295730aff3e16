import { Folder, MessageSquare } from "lucide-react";
import type { ReactNode } from "react";
import { Link } from "wouter";
import { chatPath, displayTitle, projectPath, searchesChats } from "../../domain";
import { embeddingChoice } from "../../providers";
import { Switch } from "../kit/controls/field";
import { RowList, Section } from "../kit/layout/page";
import { useLive, useProjects, useServices, useSetting } from "../kit/services";
import { ServiceChoice } from "../models/service-choice";
import { IndexState } from "./index-status";

export function SearchSettings(): ReactNode {
  const [isOn, setOn] = useSetting(searchesChats);
  const [model, setModel] = useSetting(embeddingChoice);
  return (
    <>
      <Section title="Past chats">
        <Switch
          label="Let models search past chats"
          hint="A chat’s model is sent the passages that it finds. It never finds what is in the trash, or in a chat or project that you have marked private in its menu."
          checked={isOn}
          onChange={setOn}
        />
        <PrivateList />
      </Section>
      <Section
        title="Ranking by meaning"
        description="Chats and files are ranked by their words, with nothing to set up. An embedding model also finds what is said in other words. It is sent every chat, file and document that is not private, and a provider may charge for that."
      >
        <ServiceChoice purpose="embedding" value={model} onChange={setModel} />
        <p className="muted">
          A model <Link href="/settings/device">on this device</Link> is free, and sends nothing
          anywhere.
        </p>
        <IndexState />
      </Section>
    </>
  );
}

function PrivateList(): ReactNode {
  const { store } = useServices();
  const chats = useLive(
    async () =>
      (await store.read.all("chats")).filter(
        ({ isPrivate, trashedAt }) => isPrivate && trashedAt === undefined,
      ),
    [store],
  );
  const rows = [
    ...useProjects().flatMap(({ id, name, isPrivate }) =>
      isPrivate ? { href: projectPath(id), name, Icon: Folder } : [],
    ),
    ...(chats ?? []).map((chat) => ({
      href: chatPath(chat.id),
      name: displayTitle(chat),
      Icon: MessageSquare,
    })),
  ];
  if (rows.length === 0) return null;
  return (
    <RowList label="Private chats and projects">
      {rows.map(({ href, name, Icon }) => (
        <li key={href}>
          <Icon aria-hidden />
          <Link href={href} className="grow truncate" dir="auto">
            {name}
          </Link>
          <span className="muted">Private</span>
        </li>
      ))}
    </RowList>
  );
}
