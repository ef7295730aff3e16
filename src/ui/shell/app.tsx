import { type ReactNode, useEffect } from "react";
import { Router } from "wouter";
import type { Services } from "../../app";
import { type Feature, FeaturesContext } from "../feature/feature";
import { ErrorBoundary } from "../kit/layout/error-boundary";
import { showToast, Toasts } from "../kit/layout/toast";
import { ServicesContext } from "../kit/services";
import { useSignal } from "../kit/use-signal";
import { FailureScreen } from "./failure-screen";
import { Layout } from "./layout";
import { Routes } from "./routes";
import { Shortcuts } from "./shortcuts";

export function App({
  services,
  features,
}: {
  services: Services;
  features: readonly Feature[];
}): ReactNode {
  useEffect(() => {
    const ends = features.flatMap(({ start }) => start?.() ?? []);
    return () => ends.forEach((end) => end());
  }, [features]);
  useEffect(() => {
    import("../../app/background")
      .then(({ startBackgroundWork }) =>
        startBackgroundWork(services, (text) => showToast({ text, error: true })),
      )
      .catch(console.error);
  }, [services]);

  const closedBy = useSignal(services.store.closedBy);
  if (closedBy) return <FailureScreen failure={closedBy} errors={services.errors} />;

  return (
    <ServicesContext value={services}>
      <ErrorBoundary
        fallback={(error) => (
          <FailureScreen failure="crash" error={error} errors={services.errors} />
        )}
      >
        <Router base={services.baseUrl.pathname.slice(0, -1)}>
          <FeaturesContext value={features}>
            <Layout>
              <Routes />
            </Layout>
            <Shortcuts />
          </FeaturesContext>
          <Toasts />
        </Router>
      </ErrorBoundary>
    </ServicesContext>
  );
}
