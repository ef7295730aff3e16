import type { LucideIcon } from "lucide-react";
import { type ComponentType, createContext, type ReactNode, useContext, useMemo } from "react";
import { useLocation } from "wouter";
import type { Services } from "../../app";
import type { Chat, DocumentRecord, Message, Project, RouteName, TableName } from "../../domain";
import type { JsonObject } from "../../lib";
import type { MenuItem } from "../kit/controls/menu";
import type { PickItem } from "../kit/dialogs/pick-dialog";
import type { Action } from "../kit/keyboard/actions";
import { useServices } from "../kit/services";
import type { ChatControls } from "../open-chat/chat-controls";

/** What the app lends to whatever a feature offers. */
export interface FeatureContext {
  services: Services;
  navigate: (path: string) => void;
}

/** What an action can be on. */
export interface Subjects {
  message: { message: Message; controls: ChatControls; edit: () => void };
  chat: { chat: Chat; controls: ChatControls };
  project: { project: Project };
  /** `chatId` is the chat that it is shown beside. */
  document: { document: DocumentRecord; chatId?: string };
}

/** The menu item or items for a subject, or nothing where it does not apply. It is asked each time that a menu opens. */
export type SubjectAction<On extends keyof Subjects> = (
  subject: Subjects[On],
  context: FeatureContext,
) => Offered | Promise<Offered>;

type Offered = MenuItem | readonly MenuItem[] | false | undefined;

export interface PaletteCommand extends Action {
  group: "Actions" | "Go to" | "Appearance";
}

/** What a feature adds to menus and to the command palette. */
export interface Menus {
  /** They join the subject's menu and, for the chat or project on screen, the palette. */
  actions?: { [On in keyof Subjects]?: readonly SubjectAction<On>[] };
  /** The palette lists these before anything is typed. */
  commands?: (context: FeatureContext) => PaletteCommand[];
  /** The palette finds these by name. It lists only those that are `recent` before anything is typed. */
  items?: (context: FeatureContext) => Promise<(PickItem & { recent?: boolean })[]>;
  /** The palette offers this last, whatever is typed. */
  forQuery?: (query: string, context: FeatureContext) => PickItem;
}

/** At most six, however many pages there are. */
export const SETTINGS_GROUPS = ["General", "Models", "Tools", "Knowledge", "Data"] as const;

export interface SettingsPage {
  /** Its address is `/settings/ID`. */
  id: string;
  label: string;
  group: (typeof SETTINGS_GROUPS)[number];
  /** What people look for on it, as a list with commas. The search shows it. */
  keywords: string;
  Content: ComponentType;
}

export interface SidebarEntry {
  label: string;
  icon: LucideIcon;
  href: string;
  shortcut?: string;
  onClick?: (context: FeatureContext) => void;
}

/** How a table's records appear in the trash and among search results. */
export interface RecordLook {
  icon: LucideIcon;
  path?: (id: string) => string;
  foundAs?: string;
}

/**
 * All that a feature adds to the app, as values. The shell combines them in the order of
 * `ui/features.ts`. This object is part of the first screen, so whatever is large comes by `lazy`.
 */
export interface Feature {
  screens?: { [Name in RouteName]?: (params: Record<string, string | undefined>) => ReactNode };
  settings?: SettingsPage;
  /** Actions that work on every screen. */
  shortcuts?: (context: FeatureContext) => Action[];
  menus?: () => Promise<{ menus: Menus }>;
  sidebar?: {
    links?: readonly SidebarEntry[];
    /** Entries of its "More" menu. */
    more?: readonly SidebarEntry[];
    /** Below the links. */
    Section?: ComponentType;
    /** At its foot. */
    Status?: ComponentType;
  };
  /** Above every screen. */
  Banner?: ComponentType;
  /** Beside every screen. */
  Pane?: ComponentType;
  /** On a project's screen, above its files. */
  ProjectSection?: ComponentType<{ project: Project }>;
  /** By the kind of view. The text stands in for a view that cannot be drawn. */
  resultViews?: Record<string, ComponentType<{ view: JsonObject; fallback: ReactNode }>>;
  /** By the kind of question that a running call puts to the user. */
  questions?: Record<
    string,
    ComponentType<{ question: JsonObject; onAnswer: (answer: JsonObject) => void }>
  >;
  records?: { [Table in TableName]?: RecordLook };
  /** Runs when the app is drawn, and returns the function that ends it. */
  start?: () => () => void;
}

export const FeaturesContext = createContext<readonly Feature[]>([]);

export function useFeatures(): readonly Feature[] {
  return useContext(FeaturesContext);
}

export function useFeatureContext(): FeatureContext {
  const services = useServices();
  const [, navigate] = useLocation();
  return useMemo(() => ({ services, navigate }), [services, navigate]);
}

export function lookOf(features: readonly Feature[], table: TableName): RecordLook | undefined {
  return features.find(({ records }) => records?.[table])?.records?.[table];
}
