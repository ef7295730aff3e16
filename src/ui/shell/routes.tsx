import { Compass } from "lucide-react";
import { createElement, type ReactNode } from "react";
import { Route, Switch } from "wouter";
import { type RouteName, ROUTES } from "../../domain";
import { type Feature, useFeatures } from "../feature/feature";
import { LinkButton } from "../kit/controls/button";
import { lazy } from "../kit/layout/lazy";
import { EmptyState } from "../kit/layout/notice";
import { Page } from "../kit/layout/page";

const Settings = lazy(async () => (await import("./settings-screen")).SettingsScreen);

export function Routes(): ReactNode {
  const own: Feature = { screens: { settings: ({ tab }) => <Settings tab={tab} /> } };
  const screens = [own, ...useFeatures()].reduce<Feature["screens"]>(
    (all, feature) => ({ ...all, ...feature.screens }),
    {},
  );
  // With no keys, the chat's screen stays mounted from one of its routes to the next.
  const routes = Object.entries(ROUTES).map(([name, path]) =>
    createElement(Route, {
      path,
      children: (params: object) => screens?.[name as RouteName]?.(decoded(params)),
    }),
  );
  return createElement(
    Switch,
    null,
    ...routes,
    <Route>
      <Page title="Not found">
        <EmptyState
          icon={Compass}
          title="There is no page at this address"
          actions={<LinkButton href="/">Go to your chats</LinkButton>}
        />
      </Page>
    </Route>,
  );
}

/** The router leaves reserved characters, which an imported id can hold, encoded. */
function decoded(params: object): Record<string, string | undefined> {
  const entries = Object.entries(params) as [string, string | undefined][];
  return Object.fromEntries(
    entries.map(([name, segment]) => [
      name,
      segment?.replace(/%[2-4][0-9A-F]/gi, decodeURIComponent),
    ]),
  );
}
