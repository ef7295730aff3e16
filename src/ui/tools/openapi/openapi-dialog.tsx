import { FileUp } from "lucide-react";
import { type ReactNode, useRef, useState } from "react";
import { fail, messageOf, type Result } from "../../../lib";
import { moduleAddress } from "../../../tools/modules";
import { type Api, fetchApi, readApiFile } from "../../../tools/openapi";
import { Button } from "../../kit/controls/button";
import { Field } from "../../kit/controls/field";
import { FormDialog } from "../../kit/dialogs/form-dialog";
import { Spinner } from "../../kit/layout/notice";
import { useServices } from "../../kit/services";
import { useTask } from "../../kit/use-task";
import { OperationsDialog } from "./operations-dialog";

/** Asks for an OpenAPI document, and then for what to make of it. */
export function OpenApiDialog({ onClose }: { onClose: () => void }): ReactNode {
  const { config } = useServices();
  const fileInput = useRef<HTMLInputElement>(null);
  const [typed, setTyped] = useState("");
  const [api, setApi] = useState<Result<Api>>();
  const [isReading, start] = useTask();

  function read(from: () => Promise<Result<Api>>): void {
    start(async () => {
      setApi(undefined);
      setApi(await from().catch((error: unknown) => fail(messageOf(error))));
    });
  }
  function submit(): void {
    const address = moduleAddress(typed, config.gistBase);
    read(async () => (address.ok ? fetchApi(address.value) : address));
  }

  if (api?.ok) return <OperationsDialog api={api.value} onClose={onClose} />;
  return (
    <FormDialog
      title="Add from OpenAPI"
      action="Read"
      disabled={isReading}
      aside={
        <>
          <Button
            variant="ghost"
            icon={FileUp}
            disabled={isReading}
            onClick={() => fileInput.current?.click()}
          >
            Choose a file
          </Button>
          {isReading && <Spinner label="Reading the document" />}
        </>
      }
      onSubmit={submit}
      onClose={onClose}
    >
      <Field
        label="Address"
        hint="An OpenAPI 3 document, in JSON or YAML. You choose which of its operations become tools."
        error={api?.error}
      >
        <input
          data-autofocus
          type="url"
          placeholder="https://api.example.com/openapi.json"
          value={typed}
          onChange={(event) => setTyped(event.target.value)}
        />
      </Field>
      <input
        ref={fileInput}
        hidden
        type="file"
        aria-label="OpenAPI file"
        accept=".json,.yaml,.yml,.txt"
        onChange={({ target }) => {
          const file = target.files?.[0];
          if (file) read(() => readApiFile(file));
          target.value = "";
        }}
      />
    </FormDialog>
  );
}
