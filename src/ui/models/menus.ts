import { Cpu } from "lucide-react";
import type { Menus } from "../feature/feature";
import { changeOrStartChat, openChat } from "../open-chat/open-chat";

export const menus: Menus = {
  async items({ services, navigate }) {
    const { availableModels } = await import("../../providers/models/model-list");
    const inUse = openChat.get()?.setup.model;
    return (await availableModels(services)).map(({ ref, name, providerName }) => ({
      id: `model/${ref}`,
      group: "Models",
      label: name,
      keywords: `${providerName} ${ref}`,
      icon: Cpu,
      detail: inUse === ref ? `${providerName} · in use` : providerName,
      run: () =>
        changeOrStartChat(services.store, navigate, { model: ref }, `This chat now uses ${name}`),
    }));
  },
};
