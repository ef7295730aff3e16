import { forwardAdvice } from "../../lib";
import { type Preset, PRESETS } from "../site/presets";
import type { Values } from "./phrase";

const presetNamed = (id: unknown): Preset | undefined => PRESETS.find((preset) => preset.id === id);

export const PROVIDER_PHRASES = {
  "provider.silent": ({ name, minutes }: Values<"name" | "minutes">) =>
    `${name} sent nothing for ${minutes} minutes, which is the limit.`,
  "provider.lower-effort": "Retry, lower the reasoning effort, or pick another model.",
  "provider.unsendable-key": ({ name }: Values<"name">) =>
    `The API key or a header of ${name} holds characters that cannot be sent.`,
  "provider.paste-key": "Copy it again, and paste it in Settings → Models.",
  "provider.redirected": ({ name, host }: Values<"name" | "host">) =>
    `${name} at ${host} redirected the request. It was not followed, so that the key goes nowhere else.`,
  "provider.enter-final-address":
    "Enter the final address in Settings → Models. If it is behind a login page, sign in there first.",
  "provider.unreadable-reply": ({ name, host }: Values<"name" | "host">) =>
    `${name} at ${host} is running, but gave no reply that the browser could read.`,
  "provider.check-log":
    "It dropped the connection, or sent an error without CORS headers. Retry. If it happens again, check the key, the model and the server’s log.",
  "provider.offline": ({ name }: Values<"name">) =>
    `You are offline, and ${name} could not be reached.`,
  "provider.reconnect-or-start": "Reconnect, or check that it is running.",
  "provider.reconnect-or-local": "Reconnect, or pick a local model.",
  "provider.cors": ({ name, host }: Values<"name" | "host">) =>
    `${name} at ${host} answered, but does not allow this site (CORS).`,
  "provider.mixed-content": ({ name, host }: Values<"name" | "host">) =>
    `${name} at ${host} uses plain HTTP, which browsers block from an HTTPS page (mixed content).`,
  "provider.unreachable": ({ name, host }: Values<"name" | "host">) =>
    `${name} at ${host} could not be reached.`,
  "provider.check-connection":
    "Check the address in Settings → Models, and your connection, VPN or content blocker.",
  "provider.no-key": ({ name }: Values<"name">) =>
    `${name} needs an API key, and this device has none for it.`,
  "provider.enter-key": "Enter one in Settings → Models.",
  "provider.key-denied": ({ name }: Values<"name">) => `${name} denied this API key access.`,
  "provider.key-rejected": ({ name }: Values<"name">) => `${name} rejected the API key.`,
  "provider.no-credit": ({ name }: Values<"name">) =>
    `Your ${name} account is out of credit, or has reached its spending limit.`,
  "provider.add-credit":
    "Add credit or raise the limit in its billing settings, or pick another model.",
  "provider.rate-limit": ({ name }: Values<"name">) => `You have reached a rate limit at ${name}.`,
  "provider.no-quota": ({ name }: Values<"name">) =>
    `Your ${name} plan has no quota for this model.`,
  "provider.enable-billing": "Turn on billing there, or pick another model.",
  "provider.over-minute-limit": ({ name }: Values<"name">) =>
    `This one request is larger than the tokens a minute that your ${name} plan allows.`,
  "provider.shorten-or-upgrade":
    "Waiting will not help. Shorten the chat, lower the output limit, or pick another model.",
  "provider.needs-workspace": ({ name }: Values<"name">) =>
    `${name} needs the id of a workspace with this API key.`,
  "provider.enter-workspace":
    "In Settings → Models, edit the provider, and under More settings → Extra headers enter “anthropic-workspace-id: ID”.",
  "provider.ended-early": ({ name }: Values<"name">) =>
    `${name} ended the answer before it was complete.`,
  "provider.kept-pausing": ({ name, times }: Values<"name" | "times">) =>
    `${name} paused the answer more than ${times} times, which is the limit.`,
  "provider.no-image": ({ name }: Values<"name">) => `${name} made no image.`,
  "provider.reword": "Retry, or reword the request.",
  "provider.wait-a-little": "Wait a little and retry, or pick another model.",
  "provider.unknown-model": ({ name }: Values<"name">) =>
    `${name} does not know this model, or your account cannot use it.`,
  "provider.pull-model": "Pick another model, or fetch this one with “ollama pull”.",
  "provider.refresh-models": "Pick another model, or refresh the list in Settings → Models.",
  "device.absent": ({ name }: Values<"name">) => `${name} is not on this device.`,
  "device.add": "Add it, or pick another model.",
  "device.no-runtime": "The program that runs models here is not stored yet.",
  "device.no-memory": ({ name }: Values<"name">) => `There is not enough memory for ${name}.`,
  "device.use-less": "Close other tabs, shorten its context, or use a smaller model.",
  "device.failed": ({ name }: Values<"name">) => `${name} could not run here.`,
  "device.more-context": "Shorten it, or lengthen the context in Settings → On this device.",
  "device.not-sound": "This browser cannot read the recording.",

  "provider.context-too-long": "This chat is too long for the model’s context.",
  "provider.overloaded": ({ name }: Values<"name">) => `${name} is overloaded or unavailable.`,
  "provider.server-error": ({ name }: Values<"name">) => `${name} had a server error.`,
  "provider.use-jinja": "Restart llama-server with --jinja.",
  "provider.retry-soon": "Retry in a moment, or pick another model.",
  "provider.refused": ({ name }: Values<"name">) => `${name} refused the request.`,
  "provider.reported-error": ({ name }: Values<"name">) => `${name} reported an error.`,
  "provider.retry": "Retry, or pick another model.",
  "provider.change-parameter":
    "Change or clear that value in the parameters of the chat or the model.",
  "provider.pick-vision-model": "Pick a model that reads images, or leave the image out.",
  "provider.pick-tool-model":
    "Pick a model that can call tools, or take the tools out of this chat.",
  "provider.check-model-and-address": ({ address }: Values<"address">) =>
    `Check the model’s name, and in Settings → Models that ${address} is the address of its API.`,
  "provider.check-parameters":
    "Check the parameters of the chat and the model, or pick another model.",
  "provider.cut-off": ({ name }: Values<"name">) =>
    `The connection to ${name} ended before the answer was complete.`,
  "provider.not-an-answer": ({ name }: Values<"name">) =>
    `${name} replied with something other than a model’s answer.`,
  "provider.check-protocol": ({ address }: Values<"address">) =>
    `Check in Settings → Models that ${address} is the address of its API, and that the protocol is right.`,
  "provider.later-protocol": ({ name }: Values<"name">) =>
    `${name} uses a protocol that needs a newer version of Whittle.`,
  "provider.update-app": "Update the app, or pick another model.",
  "provider.bad-address": ({ name }: Values<"name">) => `The address of ${name} is not usable.`,
  "provider.off": ({ name }: Values<"name">) => `${name} is switched off.`,
  "provider.switch-on": "Check its address in Settings → Models, and switch it on there.",
  "provider.absent": ({ providerId }: Values<"providerId">) =>
    `The provider “${providerId}” is not set up on this device.`,
  "provider.allow-origin": ({
    preset,
    origin,
    server,
  }: Values<"preset" | "origin"> & Partial<Values<"server">>) =>
    (
      presetNamed(preset)?.corsFix ??
      "Allow the origin {origin} and the request’s headers on that server, or put a gateway in front of it. Some servers also do this when the key is wrong."
    ).replace("{origin}", String(origin)) + (server ? ` ${forwardAdvice(String(server))}` : ""),
  "provider.use-https": ({ isOwn }: Values<"isOwn">) =>
    `Serve it over HTTPS, or run Whittle on your own machine and open it at http://localhost.${isOwn ? " Check also that it is running." : ""}`,
  "provider.start-server": ({ preset }: Values<"preset">) =>
    `${presetNamed(preset)?.startFix ?? "Start the server."} If it is running, check the address in Settings → Models.`,
  "provider.check-key": ({ preset }: Values<"preset">) => {
    const page = presetNamed(preset)?.keyPage;
    return `Check the key in Settings → Models${page ? `, or make a new one at ${page}` : ""}.`;
  },
  "provider.shorten-chat": ({ preset }: Values<"preset">) =>
    `Shorten it, leave out large messages or files, or ${presetNamed(preset)?.contextFix ?? "pick a model with a larger context"}.`,
  "provider.wait": ({ minutes }: Values<"minutes">) => {
    const wait =
      Number(minutes) < 120 ? `${minutes} minutes` : `${Math.round(Number(minutes) / 60)} hours`;
    return `It asks for a wait of ${wait}. Retry then, or pick another model.`;
  },

  "models.list-late": ({ name, host }: Values<"name" | "host">) =>
    `${name} at ${host} did not send its list of models in time.`,
  "models.check-and-retry": "Check the address, and try again.",
  "models.not-a-list": ({ name }: Values<"name">) =>
    `${name} answered, but not with a list of models.`,
  "models.check-list-address": ({ address }: Values<"address">) =>
    `Check that ${address} is the address of its API, or type a model’s name.`,
  "models.none-chosen": "No model is chosen.",
  "models.pick-or-connect": "Pick another model, or connect a provider in Settings → Models.",
  "models.none-listed": ({ name }: Values<"name">) => `${name} lists no models to chat with.`,
  "models.load-one": "Download or load a model there first.",
  "models.type-one": "Type a model’s name under Models.",

  "media.no-image-model": "No image model is chosen.",
  "media.choose-image-model": "Choose one in Settings → Media, then retry.",
  "media.cut-off": "The connection to the provider ended before its reply was complete.",
  "media.no-transcript": "The provider’s reply held no transcript.",
  "media.no-vectors": "The provider’s reply held no embeddings.",
  "media.check-embedding": "Check that the chosen model is an embedding model.",
  "media.no-speech": "The provider’s reply held no audio.",
  "media.not-transcribed": ({ file, cause }: Values<"file" | "cause">) =>
    `“${file}” could not be transcribed. ${cause}`,
  "media.unheard": ({ name }: Values<"name">) =>
    `${name} could not hear it. For a transcript, choose a provider for dictation in Settings → Media.`,
  "media.check-dictation": "Check the dictation service in Settings → Media.",
  "media.no-image": "The provider’s reply held no image data.",
  "media.choose-b64-model": "Choose a model that can answer with b64_json in Settings → Media.",

  "keys.locked": "Your keys are locked.",
  "keys.unlock": "Unlock them with your passphrase.",

  "sign-in.other-tab": "This sign-in was not started in this tab, so it was not used.",
  "sign-in.again": "Choose “Sign in with OpenRouter” again.",
  "sign-in.refused": "OpenRouter did not accept the sign-in.",
  "sign-in.expired": "A sign-in lasts ten minutes. Choose “Sign in with OpenRouter” again.",
};
