import { isObject, type JsonObject, parseJson } from "../../lib";
import { numberIn, objectIn, textIn } from "../requests/wire";
import { ReplyWriter } from "./reply-writer";

interface Call {
  part: number;
  index: unknown;
  id: string;
  name: string;
  args: string;
  /** Fields that we do not know, such as a signature in `extra_content`. They go back with the call. */
  fields: JsonObject;
}

/** Deltas may lack an index or id, reuse an index for a new call, or repeat the id, name or arguments. */
export function collectCalls(writer: ReplyWriter): (delta: JsonObject) => void {
  const calls: Call[] = [];
  return ({ id: givenId, index: givenIndex, function: given, type, ...others }) => {
    const fn = objectIn(given);
    const [id, name, index] = [textIn(givenId), textIn(fn.name), numberIn(givenIndex)];
    let args = isObject(fn.arguments) ? JSON.stringify(fn.arguments) : textIn(fn.arguments);
    let call = calls.findLast((known) => index === undefined || known.index === index);
    const hasOtherId = id !== "" && call?.id !== "" && call?.id !== id;
    if (hasOtherId && (name || index === undefined)) call = calls.find((known) => known.id === id);
    else if (!id && name && (index === undefined || (call && isAnother(call, name, args))))
      call = undefined;
    if (!call)
      calls.push(
        (call = { part: writer.newPart(), index, id: "", name: "", args: "", fields: {} }),
      );
    call.id ||= id;
    call.name ||= name;

    // An object that follows a whole one takes its place, unless it is empty.
    let restarts = /^\s*\{/.test(args) && isWhole(call.args);
    if (restarts && isEmpty(args)) [args, restarts] = ["", false];
    call.args = restarts ? args : call.args + args;
    const fields = Object.entries(others).filter(([, value]) => value !== null);
    call.fields = { ...call.fields, ...Object.fromEntries(fields) };
    writer.call(call.part, {
      id: call.id || undefined,
      name: call.name || undefined,
      args,
      ...(restarts && { restarts }),
      ...(fields.length > 0 && { data: { fields: call.fields } }),
    });
  };
}

/** Whether a named delta at the index of a finished call is a second call. */
function isAnother(call: Call, name: string, args: string): boolean {
  if (!isWhole(args) || !isWhole(call.args)) return false;
  const differs = JSON.stringify(parseJson(args)) !== JSON.stringify(parseJson(call.args));
  return name !== call.name || (differs && !isEmpty(call.args) && !isEmpty(args));
}

function isWhole(args: string): boolean {
  return args.trimEnd().endsWith("}") && isObject(parseJson(args));
}

function isEmpty(args: string): boolean {
  return /^\s*\{\s*\}\s*$/.test(args);
}
