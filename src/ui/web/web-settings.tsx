import { X } from "lucide-react";
import { type ReactNode, useState } from "react";
import { searchServiceName, searchServiceOf } from "../../domain";
import { Button, IconButton } from "../kit/controls/button";
import { Switch } from "../kit/controls/field";
import { RowList, Section } from "../kit/layout/page";
import { attempt } from "../kit/layout/toast";
import { useServices } from "../kit/services";
import { ServiceDialog } from "./service-dialog";
import { useWebChoices } from "./use-web-choices";

export function WebSettings(): ReactNode {
  const { config, web } = useServices();
  const [choices, change] = useWebChoices();
  const [choosing, setChoosing] = useState(false);
  if (!choices) return null;
  const service = searchServiceOf(choices, config);
  const { hosts = [] } = choices;

  return (
    <>
      <Section
        title="Web search"
        description="While Web is on in the composer, a model can search and read pages. A provider that has its own search uses that, and every other model uses this service."
      >
        <RowList label="Search service">
          <li>
            <div className="grow">
              <div className="truncate">
                {service ? searchServiceName(service) : "No service yet"}
              </div>
              <p className="muted">
                {!service
                  ? "One of them needs no key."
                  : choices.service
                    ? "It sees the queries."
                    : "Set by this site. It sees the queries."}
              </p>
            </div>
            {choices.service && (
              <Button
                variant="ghost"
                onClick={() => attempt(web().then((loaded) => loaded.forgetService()))}
              >
                Remove
              </Button>
            )}
            <Button onClick={() => setChoosing(true)}>
              {service ? "Change" : "Choose a service"}
            </Button>
          </li>
        </RowList>
        {service && (
          <Switch
            label="Use this service for every model"
            hint="Providers charge for their own searches."
            checked={choices.serviceOnly ?? false}
            onChange={(serviceOnly) => change({ serviceOnly })}
          />
        )}
      </Section>
      <Section
        title="Allowed hosts"
        description="A model reads a page without asking only if you typed its address, if the address stood in a search result or a page, or if its host is listed here."
      >
        {hosts.length === 0 ? (
          <p className="muted">
            None yet. You can allow a host when a model asks to read a page from it.
          </p>
        ) : (
          <RowList label="Allowed hosts">
            {hosts.map((host) => (
              <li key={host}>
                <span className="grow truncate">{host}</span>
                <IconButton
                  icon={X}
                  label={`Remove ${host}`}
                  onClick={() => change({ hosts: hosts.filter((other) => other !== host) })}
                />
              </li>
            ))}
          </RowList>
        )}
      </Section>
      {choosing && (
        <ServiceDialog current={service} action="Save" onClose={() => setChoosing(false)} />
      )}
    </>
  );
}
