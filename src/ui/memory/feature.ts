import { Brain } from "lucide-react";
import type { Feature } from "../feature/feature";
import { lazy } from "../kit/layout/lazy";

export const memoryFeature = {
  settings: {
    id: "memory",
    label: "Memory",
    group: "Knowledge",
    keywords: "Memories, remember, forget",
    Content: lazy(async () => (await import("./memory-settings")).MemorySettings),
  },
  resultViews: { memory: lazy(async () => (await import("./memory-change")).MemoryChange) },
  records: { memories: { icon: Brain } },
} satisfies Feature;
