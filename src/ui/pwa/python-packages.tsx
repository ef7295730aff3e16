import { Trash2 } from "lucide-react";
import { type ReactNode, useMemo, useState } from "react";
import { counted, formatBytes, listed } from "../../lib";
import { packageHosts, wheelCache } from "../../tools";
import { Button } from "../kit/controls/button";
import { RowList, Section } from "../kit/layout/page";
import { attempt } from "../kit/layout/toast";
import { useLoaded, useServices, useSetting } from "../kit/services";

/** The packages that Python has downloaded, and the user's leave to download more. */
export function PythonPackages(): ReactNode {
  const { baseUrl } = useServices();
  const cache = useMemo(() => wheelCache(baseUrl), [baseUrl]);
  const [hosts, setHosts] = useSetting(packageHosts);
  const [isCleared, setCleared] = useState(false);
  const found = useLoaded(() => cache.list(), [cache]);
  const stored = isCleared ? [] : found;
  if (!stored) return null;

  const size = formatBytes(stored.reduce((sum, { bytes }) => sum + bytes, 0));
  const clear = (): void => attempt(cache.clear().then(() => setCleared(true)));
  return (
    <Section
      title="Python packages"
      description={
        stored.length > 0
          ? `${counted(stored.length, "package")} on this device, ${size}. They work without a network.`
          : "None is on this device. A package such as pandas is stored when code first imports it."
      }
      actions={
        stored.length > 0 && (
          <Button icon={Trash2} aria-label="Delete all Python packages" onClick={clear}>
            Delete all
          </Button>
        )
      }
    >
      {stored.length > 0 && (
        <RowList label="Python packages">
          {stored.map(({ name, version, bytes }) => (
            <li key={name}>
              <span className="grow truncate">
                {name} <span className="muted">{version}</span>
              </span>
              <span className="muted">{formatBytes(bytes)}</span>
            </li>
          ))}
        </RowList>
      )}
      {hosts.length > 0 && (
        <div className="row">
          <p className="grow muted">New ones are downloaded from {listed(hosts)} without asking.</p>
          <Button onClick={() => setHosts([])}>Ask first</Button>
        </div>
      )}
    </Section>
  );
}
