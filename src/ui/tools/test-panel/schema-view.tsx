import type { ReactNode } from "react";
import type { ToolSpec } from "../../../domain";
import type { CompiledModule } from "../../../tools/compiler";
import textStyles from "../../kit/text.module.css";

/** A tool exactly as the model is told of it. */
export function SchemaView({
  tool,
  compiled,
}: {
  tool: ToolSpec;
  compiled: CompiledModule;
}): ReactNode {
  return (
    <>
      <p className="muted">This is all that the model sees of {tool.name}.</p>
      <pre role="group" aria-label="Schema" tabIndex={0} className={textStyles.code}>
        {JSON.stringify(tool, null, 2)}
      </pre>
      {compiled.prompt && (
        <p className={textStyles.words}>
          <span className="muted">Added to the system prompt: </span>
          {compiled.prompt}
        </p>
      )}
    </>
  );
}

/** Says how the explicit form's function gets its arguments, which its source leaves open. */
export function CallingConvention({ compiled }: { compiled: CompiledModule }): ReactNode {
  const bindings = compiled.entries[0]?.bindings;
  if (compiled.form !== "explicit" || !bindings) return null;
  const names = bindings.flatMap((binding) => (binding.kind === "object" ? [] : [binding.name]));
  return (
    <p className="muted">
      {names.length > 0
        ? `The function gets its arguments one by one: ${names.join(", ")}.`
        : "The function gets the arguments object."}
    </p>
  );
}
