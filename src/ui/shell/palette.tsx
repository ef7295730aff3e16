import { ChevronRight, Settings } from "lucide-react";
import { type ReactNode, useEffect, useMemo, useState } from "react";
import { fold, rank } from "../../search";
import {
  type Feature,
  type FeatureContext,
  type Menus,
  useFeatureContext,
  useFeatures,
} from "../feature/feature";
import { loadMenus, subjectOnScreen } from "../feature/subject-actions";
import { PickDialog, type PickItem } from "../kit/dialogs/pick-dialog";
import { type Action, currentActions } from "../kit/keyboard/actions";
import { shortcutText } from "../kit/keyboard/shortcut-keys";
import { attempt } from "../kit/layout/toast";
import { useLoaded } from "../kit/services";

/** The most items that a group shows. Typing more narrows them down. */
const GROUP_ITEMS = 12;

export interface PaletteProps {
  query: string;
  onQuery: (query: string) => void;
  /** Enter was pressed while this code loaded, which the stand-in reports through `onEnter`. */
  entered: boolean;
  onEnter: () => void;
  onClose: () => void;
}

const GROUPS = ["Start", "Actions", "Go to", "Appearance"];

type Found = PickItem & { recent?: boolean };

/** Finds any action, and whatever the features list, by its name. */
export function Palette({ query, onQuery, entered, onClose }: PaletteProps): ReactNode {
  const features = useFeatures();
  const context = useFeatureContext();
  const [offered] = useState(currentActions);
  const loaded = useLoaded(async () => {
    const [menus, onSubject = []] = await Promise.all([
      loadMenus(features),
      subjectOnScreen.get()?.(),
    ]);
    return { menus, commands: commandsOf([...offered, ...onSubject], features, menus, context) };
  }, [features, context, offered]);
  const lists = useItems(loaded?.menus, context);
  // What has recent items, as chats do, is plentiful, and goes last among equally good matches.
  const items = useMemo(
    () =>
      lists
        .map((list) => list ?? [])
        .sort((a, b) => Number(!!a[0]?.recent) - Number(!!b[0]?.recent))
        .flat(),
    [lists],
  );
  const folded = useMemo(
    () => new Map<PickItem, string>(items.map((item) => [item, wordsOf(item)])),
    [items],
  );

  let picks: PickItem[] | undefined;
  if (loaded && query.trim()) {
    const all = [...loaded.commands, ...items];
    picks = inGroups(rank(all, query, (item) => folded.get(item) ?? wordsOf(item)));
    if (picks.length === 0 && (lists.length === 0 || lists.includes(undefined))) picks = undefined;
    picks?.push(...loaded.menus.flatMap(({ forQuery }) => forQuery?.(query.trim(), context) ?? []));
  } else if (loaded) {
    // The recent items come after the first few actions, so that Enter means the same before they load.
    const afterStart = loaded.commands.findIndex(({ group }) => group !== GROUPS[0]);
    picks = loaded.commands.toSpliced(afterStart, 0, ...items.filter(({ recent }) => recent));
  }

  return (
    <PickDialog
      title="Command palette"
      placeholder="Find an action, chat or tool"
      query={query}
      onQuery={onQuery}
      picks={picks}
      entered={entered}
      onClose={onClose}
    />
  );
}

function wordsOf({ label, group = "", keywords = "" }: PickItem): string {
  return fold(`${label} ${group} ${keywords}`);
}

/** Each feature's items as they arrive, so that a slow one holds up no other. */
function useItems(
  menus: readonly Menus[] | undefined,
  context: FeatureContext,
): readonly (Found[] | undefined)[] {
  const [lists, setLists] = useState<readonly (Found[] | undefined)[]>([]);
  useEffect(() => {
    const sources = menus?.flatMap(({ items }) => items ?? []) ?? [];
    setLists(sources.map(() => undefined));
    sources.forEach((source, index) => {
      const show = (found: Found[]): void => setLists((before) => before.with(index, found));
      attempt(
        source(context)
          .then(show)
          .finally(() => setLists((before) => before.with(index, before[index] ?? []))),
      );
    });
  }, [menus, context]);
  return lists;
}

/** What the screen offers, the places to go, and the choices of look. The common ones come first. */
function commandsOf(
  offered: readonly Action[],
  features: readonly Feature[],
  menus: readonly Menus[],
  context: FeatureContext,
): PickItem[] {
  const pages = features.flatMap(({ settings }) => settings ?? []);
  const all: (Action & { group: string })[] = [
    ...offered.map((action) => ({ ...action, group: action.common ? "Start" : "Actions" })),
    ...menus.flatMap(({ commands }) => commands?.(context) ?? []),
    ...pages.map(({ id, label, keywords }) => ({
      group: "Go to",
      label: `Settings: ${label}`,
      icon: Settings,
      keywords,
      run: () => context.navigate(`/settings/${id}`),
    })),
  ];
  const items = all
    .sort((a, b) => GROUPS.indexOf(a.group) - GROUPS.indexOf(b.group))
    .map(({ group, label, icon = ChevronRight, shortcut, keywords, run }) => ({
      id: `${group}/${label}`,
      group,
      label,
      keywords,
      icon,
      hint: shortcut && shortcutText(shortcut),
      run,
    }));
  return [...new Map(items.map((item) => [item.id, item])).values()];
}

/** Each group's best items together, and the groups in the order of their best. */
function inGroups(ranked: readonly PickItem[]): PickItem[] {
  return [...new Set(ranked.map(({ group }) => group))].flatMap((group) =>
    ranked.filter((item) => item.group === group).slice(0, GROUP_ITEMS),
  );
}
