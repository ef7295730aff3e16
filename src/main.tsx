import "./ui/kit/tokens.css";
import "./ui/kit/base.css";
import { createRoot } from "react-dom/client";
import { recordErrors, start } from "./app";
import { OpenError } from "./store";
import { leaveRoot } from "./ui/chat/latest-chat";
import { FEATURES } from "./ui/features";
import { App } from "./ui/shell/app";
import { type AppFailure, FailureScreen } from "./ui/shell/failure-screen";

const errors = recordErrors();
const root = createRoot(document.getElementById("root") ?? document.body);
const baseUrl = new URL(document.documentElement.dataset.base ?? "/", location.origin);

function showFailure(failure: AppFailure, error?: unknown): void {
  if (error) console.error(error);
  root.render(<FailureScreen failure={failure} error={error} errors={errors} />);
}

if (isSecureContext) {
  start(baseUrl, errors, () => showFailure("waiting")).then(
    (services) => {
      leaveRoot(services);
      root.render(<App services={services} features={FEATURES} />);
    },
    (error: unknown) =>
      showFailure(error instanceof OpenError ? `open-${error.reason}` : "open-unknown", error),
  );
} else {
  showFailure("insecure");
}
